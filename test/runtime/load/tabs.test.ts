import { expect, test } from "vitest";
import { errorsOf, load } from "./fixture.ts";

const SPACED = `version: 1
description: >
  Two lines
  of text.
conditions:
  - require: 1 < 2
    message: never
blocks:
  a:
    type: source
  b:
    type: gain
    factor: 2
  c: { type: sink }
connections:
  - a -> b
  - b -> c
`;
const TABBED = SPACED.replace(/^ +/gm, (indent) => "\t".repeat(indent.length / 2));

test.each([
  ["tabs only", TABBED],
  ["a tab after each dash", TABBED.replaceAll("- ", "-\t")],
  ["tabs, and spaces to line up", TABBED.replace("\t\tmessage", "\t  message")],
  [
    "one stray tab",
    SPACED.replace("  c:", "\tc:").replace("  b:\n    type: gain\n    factor: 2", "  b: { type: gain, factor: 2 }"),
  ],
])("%s", async (_, text) => {
  const [tabbed, spaced] = [await load(text), await load(SPACED)];
  expect([tabbed.description, tabbed.runs]).toEqual(["Two lines of text.", spaced.runs]);
});

test("a file whose meaning depends on the width of a tab is refused", async () => {
  expect(await errorsOf(SPACED.replace("  c:", "\tc:"))).toMatchObject([
    { at: "main.yaml:14:1", message: expect.stringContaining("both tabs and spaces") },
  ]);
});

test("errors count a tab as one column", async () => {
  expect(await errorsOf(TABBED.replace("gain", "gian"))).toMatchObject([{ at: "main.yaml:12:9" }]);
  expect(await errorsOf(TABBED.replace("factor: 2", "factor: 2: 3"))).toMatchObject([{ at: "main.yaml:13:11" }]);
});
