import { expect, it } from "vitest";
import { browserBundle } from "./support/browser-bundle.ts";
import { PORTABLE_LAYERS } from "./support/layout.ts";

it("bundles the portable layers, with their packages, for a browser", async () => {
  const { inputs } = await browserBundle();
  const ours = inputs.filter((path) => !/node_modules|^test\/|^package\.json/.test(path));
  expect(new Set(ours.map((path) => path.split("/")[0]))).toEqual(new Set(PORTABLE_LAYERS));
});
