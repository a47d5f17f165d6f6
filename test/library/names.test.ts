import { expect, it, onTestFinished } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { codeRegistry } from "../../library/definitions.ts";
import { blockNamed } from "../../runtime/load/register.ts";

const named = (name, summary) => ({ ...BUILT_IN.get("null_sink"), name, summary });

it("lets a program's block keep a name that a later release takes, except in shipped flowgraphs", () => {
  BUILT_IN.set("mine", named("mine", "Ours."));
  onTestFinished(() => BUILT_IN.delete("mine"));
  const { registry } = codeRegistry([named("mine", "The program's.")]);
  const shipped = new Map([["new", "/shipped/new.yaml"]]);
  const seenFrom = (file) => blockNamed({ registry, shipped }, "mine", file).summary;
  expect(["/home/graph.yaml", "/shipped/new.yaml"].map(seenFrom)).toEqual(["The program's.", "Ours."]);
});

it.each([[["awgn"]], [["afbm_tx"]], [["mine", "mine"]]])("refuses blocks named %j", (names) => {
  expect(() => codeRegistry(names.map((name) => named(name, "")))).toThrow(/has the name of another block/);
});
