import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { drawGraph } from "../../report/diagram.ts";
import { block, chainGraph, linkGraph } from "./samples.ts";
import { parseSvg, textsOf } from "./svg.ts";

const namesOf = (svg: string) => textsOf(svg, '.node text[font-weight="bold"]');

describe("drawGraph", () => {
  it("closes subgraphs, and labels wires and parameters", async () => {
    const svg = await drawGraph(linkGraph());
    expect(namesOf(svg)).toContain("tx");
    expect(namesOf(svg)).not.toContain("precode");
    expect(textsOf(svg)).toEqual(
      expect.arrayContaining(["afbm_tx", "order = 4", "1280", "complex", "sent", "received"]),
    );
  });

  it("opens subgraphs as clusters", async () => {
    const svg = await drawGraph(linkGraph(), { expand: true });
    expect(namesOf(svg)).toEqual(expect.arrayContaining(["map", "precode", "ppn"]));
    expect(textsOf(svg, ".cluster text")).toContain("tx");
  });

  it("draws one subgraph alone, between its input and output", async () => {
    const svg = await drawGraph(linkGraph(), { group: "tx" });
    expect(namesOf(svg)).toEqual(["place", "precode", "ifft", "ppn"]);
    expect(
      textsOf(svg)
        .filter((text) => /^(in|out)$/.test(text))
        .sort(),
    ).toEqual(["in", "out"]);
    expect(textsOf(svg)).toContain("c1 = 0.0195");
  });

  it("names the subgraphs when asked for one that is not there", async () => {
    await expect(drawGraph(linkGraph(), { group: "rx" })).rejects.toThrow(/no subgraph "rx".*: tx/);
  });

  it.each([8, 13, 20])("wraps a chain of %i blocks to page width and keeps every wire", async (length) => {
    const svg = await drawGraph(chainGraph(length));
    expect(Number(parseSvg(svg).documentElement.getAttribute("width"))).toBeLessThan(850);
    expect(namesOf(svg)).toHaveLength(length);
    expect(
      textsOf(svg, ".edge text")
        .filter((text) => text !== "complex")
        .sort(),
    ).toEqual(Array.from({ length }, (_, i) => String(100 + i)));
    expect(svg).not.toContain("NaN");
  });

  it("tags both ends of a loop that spans rows", async () => {
    const graph = chainGraph(12);
    graph.blocks[1].inputs.feedback = { block: "stage10", port: "out" };
    expect(textsOf(await drawGraph(graph))).toEqual(expect.arrayContaining(["to stage1", "from stage10", "feedback"]));
  });

  it("shows a name as it was written", async () => {
    const pieces = fc.constantFrom(
      "\\N",
      "\\",
      "\\n",
      "\\G",
      '"',
      "<b>",
      ">",
      "&",
      "&amp;",
      "&#65;",
      "--",
      "é",
      "x",
      'id="a"',
    );
    const property = fc.asyncProperty(fc.string({ unit: pieces, minLength: 1, maxLength: 5 }), async (name) => {
      expect(namesOf(await drawGraph({ groups: [], blocks: [block(name, "null_sink", {}, {})] }))).toEqual([name]);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
