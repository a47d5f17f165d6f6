import { describe, expect, test } from "vitest";
import { chain, errorsOf } from "./fixture.ts";

const GOOD = chain("gain, factor: 2");
const wired = (connections, text = GOOD) => text.replace("a -> b -> c", connections);
const meant = (name) => `did you mean "${name}"?`;

describe("each slip gives one error, at its line and column", () => {
  test.each([
    ["a block type", chain("gian, factor: 2"), "4:14", 'unknown block type "gian"', meant("gain")],
    ["a shipped type", chain("wav"), "4:14", 'unknown block type "wav"', meant("wave")],
    ["a parameter", chain("gain, factr: 2"), "4:20", 'gain has no parameter "factr"', meant("factor")],
    ["a subgraph's parameter", chain("wave, l: 2"), "4:20", 'wave has no parameter "l"', meant("L")],
    ["a missing parameter", chain("gain"), "4:3", 'gain needs the parameter "factor"', "add factor"],
    ["a block", wired("a -> bb -> c"), "6:20", 'unknown block "bb"', meant("b")],
    ["a port", wired("a -> b.inn, b -> c"), "6:22", 'block "b" has no input "inn"', meant("in")],
    [
      "a variable",
      chain("gain, factor: 2 * $snt", "variables: { snr: 1 }"),
      "4:32",
      'unknown variable "snt"',
      meant("snr"),
    ],
    [
      "a swept variable",
      chain("probe", "variables: { snr: 1 }\nsweep: { sn: [1] }"),
      "8:10",
      'unknown variable "sn"',
      meant("snr"),
    ],
    ["a function", chain("gain, factor: 1 + sqr(2)"), "4:32", 'unknown function "sqr"', meant("sqrt")],
    ["a key", GOOD.replace("connections", "conections"), "6:1", 'unknown key "conections"', meant("connections")],
    ["a key of stop", chain("probe", "stop: { frame: 1 }"), "7:9", 'stop has no key "frame"', meant("frames")],
    [
      "a choice",
      chain("probe, filter: hermit"),
      "4:29",
      "one of hermite, phydyas, or a list of numbers",
      meant("hermite"),
    ],
    ["a number's choice", chain("probe, order: 5"), "4:28", "order of probe must be one of 2, 4, 16, not 5", ""],
    [
      "an item",
      chain("probe, paths: [{ delay: -1 }]"),
      "4:38",
      "paths[0].delay of probe must be an integer of at least 0",
      "",
    ],
    ["an item's key", chain("probe, paths: [{ dealy: 1 }]"), "4:31", 'paths[0] has no key "dealy"', meant("delay")],
    ["a unit", chain("gain, factor: 3 dB"), "4:28", "takes no unit", "10^(3/20)"],
    ["a forgotten $", chain("gain, factor: x", "variables: { x: 1 }"), "4:28", "must be a number", "write $x"],
    ["a variable in text", chain("probe, text: out_$x.cf32", "variables: { x: 1 }"), "4:27", "out_$x", `\${x}`],
    ["infinity", chain("gain, factor: .inf"), "4:28", 'must be a number, not ".inf"', ""],
    ["an open input", wired("a -> b"), "5:3", "input c.in is not connected", '"-> c"'],
    ["a doubly fed input", wired("a -> b -> c, a -> c"), "6:33", "input c.in is fed twice", "remove one"],
    ["no main port", GOOD.replace("sink", "ber"), "6:25", "several inputs", "c.sent or c.received"],
    ["a wrong direction", wired("c -> b -> a").replace("-> a]", "]"), "6:15", 'block "c" has no outputs', "direction"],
    ["a wrong arrow", wired("a => b, b -> c"), "6:15", "cannot read", "a -> b"],
    ["a type mismatch", GOOD.replace("source", "bit_source"), "6:20", /bits.*complex|complex.*bits/, ""],
    ["a size mismatch", chain("rows, size: 3").replace("source", "source, count: 8"), "6:20", /8.*3|3.*8/, ""],
    ["a cycle", wired("a -> b -> c, b -> b.other", chain("add")), "6:33", /cycle|loop/, ""],
    ["a missing subgraph", chain("./gone.yaml"), "4:14", "cannot read gone.yaml: there is no such file", ""],
    [
      "a missing input",
      chain("probe, read: gone.cf32"),
      "4:27",
      "cannot read gone.cf32: there is no such file",
      "path",
    ],
    ["a missing plugin", chain("double", "plugins: [./gone.ts]"), "7:11", "cannot load the plugin ./gone.ts", ""],
    [
      "a plugin's name",
      chain("probe", "plugins: [./clash.ts]"),
      "7:11",
      'its block "gain" has the name of another',
      "",
    ],
    ["the end of a system", chain("detect, from: aa"), "4:28", 'unknown block "aa"', meant("a")],
    ["no end of a system", chain("detect"), "4:3", '"from" or "to"', "name the block"],
    ["both ends of a system", chain("detect, from: a, to: c"), "4:35", "not both", "remove"],
    ["a name", GOOD.replace("  c:", "  c-1:").replace("-> c", "-> c-1"), "5:3", "not a valid name", "underscores"],
    ["a repeated key", chain("gain, factor: 1, factor: 2"), "4:31", '"factor" is given twice', "remove"],
    ["no type", GOOD.replace("{ type: sink }", "sink"), "5:3", 'block "c" has no type', "c: { type: sink }"],
    ["no version", GOOD.replace("version: 1", "title: x"), "1:1", "no version", "version: 1"],
    ["a newer version", `${GOOD.replace("1", "2")}novelty: 1`, "1:10", "version 2", "upgrade"],
    ["an empty file", "", "1:1", "the file is empty", "blocks"],
    ["a no-break space", GOOD.replace(": 1", ":\u00A01"), "1:9", "no-break space", "plain space"],
    ["an indent of no-break spaces", GOOD.replace("  c:", "\u00A0\u00A0c:"), "5:1", "no-break space", "plain space"],
    ["a code fence", `\`\`\`yaml\n${GOOD}\`\`\``, "1:1", "code fence", "remove"],
    ["a decimal comma", chain("gain, factor: 1,5"), "4:28", "1,5 has a comma", "point"],
    ["a comma in a call", chain("gain, factor: max(1, 2)"), "4:28", "the comma ends the value", "quotes"],
    ["braces in braces", chain(`probe, text: a\${x}`), "4:29", "not valid YAML", "quotes"],
  ])("%s", async (_, text, at, message, fix) => {
    const errors = await errorsOf(text);
    expect(errors).toHaveLength(1);
    expect(errors[0].at).toBe(`main.yaml:${at}`);
    expect(errors[0].message).toMatch(message);
    expect(errors[0].fix ?? "").toContain(fix);
  });
});

test("all of a file's errors come at once, in the order of their lines", async () => {
  const text = chain("gain, factor: $nope", "stop: { frames: 0 }\nseed: -1\ncolour: red")
    .replace("sink", "snik")
    .replace("source", "source, count: 1.5");
  const lines = (await errorsOf(text)).map(({ at }) => Number(at.split(":")[1]));
  expect(lines).toEqual([3, 4, 5, 7, 8, 9]);
});

test("a bad variable is one error, however often it is used", async () => {
  const text = chain("probe, number: 2 * $y, order: $x, paths: $x", "variables: { x: many, y: $x + 1 }");
  expect((await errorsOf(text)).map(({ at }) => at.split(" ")[0])).toEqual(["main.yaml:7:17"]);
});

test("a source that is neither a file nor shipped gets a suggestion", async () => {
  expect(await errorsOf("", { source: "wav" })).toMatchObject([{ at: "", fix: meant("wave") }]);
  expect(await errorsOf("", { source: "gone.yaml" })).toMatchObject([
    { message: "cannot read gone.yaml: there is no such file" },
  ]);
});
