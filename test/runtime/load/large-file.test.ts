import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadGraph } from "../../../library/index.ts";
import { scratch } from "../../support/graph.ts";

it("refuses a huge flowgraph or list without reading it all", async () => {
  const file = join(scratch(), "huge.csv");
  writeFileSync(file, "1\n".repeat(10_000));
  truncateSync(file, 2 ** 32);
  const cause = /huge.csv: it is larger than the limit of 64 MiB/;
  await expect(loadGraph(file)).rejects.toThrow(cause);
  await expect(loadGraph({ blocks: { filter: { type: "fir", taps: file } } })).rejects.toThrow(cause);
});
