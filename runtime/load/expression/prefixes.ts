// With a `spacing` in kHz, `$spacing * 1e3` is ambiguous: it may convert kHz to Hz a second time, or mean 1000
// subcarriers.
import { amountIn, jsonOfAmount } from "./amount.ts";
import { evaluate, type LookUp, truthOf } from "./evaluate.ts";
import { namesIn, type Tree } from "./parse.ts";

/** A factor of a product, and 1 if it multiplies or -1 if it divides. */
type Factor = [tree: Tree, sign: number];

const isProduct = (tree: Tree) => tree.kind === "operator" && (tree.name === "*" || tree.name === "/");

function factorsOf(tree: Tree, sign = 1): Factor[] {
  if (tree.kind !== "operator" || !isProduct(tree)) return [[tree, sign]];
  return [...factorsOf(tree.args[0], sign), ...factorsOf(tree.args[1], tree.name === "/" ? -sign : sign)];
}

/** Each variable that a product scales by the very power of ten that its unit's prefix stands for. */
export function prefixesAppliedTwice(tree: Tree, lookUp: LookUp): { message: string; fix: string }[] {
  if (!("args" in tree)) return [];
  // One branch of a choice may be meant for bare numbers alone.
  if (tree.name === "?")
    return prefixesAppliedTwice(tree.args[truthOf(evaluate(tree.args[0], lookUp)) ? 1 : 2], lookUp);
  if (tree.name === "&&" || tree.name === "||") return [];
  if (!isProduct(tree)) return tree.args.flatMap((each) => prefixesAppliedTwice(each, lookUp));
  const factors = factorsOf(tree);
  const decades = factors.flatMap(([each, sign]) => {
    const value = namesIn(each).length === 0 && evaluate(each, lookUp);
    return typeof value === "number" ? [sign * Math.log10(Math.abs(value))] : [];
  });
  return factors.flatMap(([each, sign]) => {
    if (each.kind !== "name") return prefixesAppliedTwice(each, lookUp);
    const text = lookUp(each.name);
    const amount = typeof text === "string" ? amountIn(text) : undefined;
    const power = amount?.power;
    if (!power || !decades.some((decade) => Math.abs(decade - sign * power) < 1e-12)) return [];
    const plain = jsonOfAmount(amount);
    return {
      message: `${each.name} is ${text}, which is ${plain} already, so the factor 1e${power} may convert it twice`,
      fix: `remove the factor if it converts units, or else give ${each.name} as ${plain}`,
    };
  });
}
