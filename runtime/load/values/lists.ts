// Lists as MATLAB and Python write them: [1 -1], 0:2:20, [0:2:10, 15] and linspace(0, 1, 5).

import { type Place, show } from "../../block/problems.ts";
import { amountIn, orderIn } from "../expression/amount.ts";
import { cutAtSpaces, partsOfRange } from "../expression/cutting.ts";
import { ExpressionError } from "../expression/error.ts";
import { LIMITS } from "../limits.ts";
import { fail } from "../reporting.ts";
import { type ListNode, type Node, type ScalarNode, within } from "../yaml/node.ts";
import { asExpression, cached } from "./formula.ts";

const GENERATOR = /^\s*((np|numpy)\.)?(a?range|linspace|logspace)\s*\(.*\)\s*$/s;

/** Whether the node is text that stands for several numbers. */
export function isRange(node: Node): node is ScalarNode & { value: string } {
  if (node.kind !== "scalar" || typeof node.value !== "string" || node.computed) return false;
  return node.text.length <= LIMITS.expressionCharacters && (GENERATOR.test(node.text) || !!partsOfRange(node.text));
}

/** Whether the node is a list in quotes, as a program may give it. */
export function isQuotedList(node: Node): boolean {
  return node.kind === "scalar" && !node.computed && /^\s*\[.*\]\s*$/s.test(node.text);
}

function isExpression(node: ScalarNode): boolean {
  try {
    asExpression(node);
    return true;
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

/** The values that spaces separate in an item. Text such as `QPSK 1/2` is one value. */
const piecesOf = cached((node): ScalarNode[] => {
  if (node.computed || !/[\s;]/.test(node.text) || /["'{]/.test(node.text)) return [node];
  const texts = cutAtSpaces(node.text);
  if (texts.length < 2 || texts.length > LIMITS.fileValues) return [node];
  let end = 0;
  const pieces = texts.map((text): ScalarNode => {
    const start = node.text.indexOf(text, end);
    end = start < 0 ? end : start + text.length;
    const value = Number.isFinite(Number(text)) ? Number(text) + 0 : text;
    return { ...node, text, value, place: start < LIMITS.expressionCharacters ? within(node, start) : node.place };
  });
  const isValue = (piece: ScalarNode) =>
    !/^0\d/.test(piece.text) && (typeof piece.value === "number" || isExpression(piece));
  return pieces.every(isValue) || texts.every(orderIn) ? pieces : [node];
});

/** NumPy prints a complex number as `1. +2.j`, which MATLAB would take for two. */
function mayBeComplex(pieces: ScalarNode[]): boolean {
  const hasPoints = pieces.some(({ text }) => text.includes("."));
  return pieces.some(({ text }, i) => {
    const follows = typeof pieces[i - 1]?.value === "number" && amountIn(text)?.re === 0 && /[ij]$/.test(text);
    return follows && (text[0] === "+" || (text[0] === "-" && hasPoints));
  });
}

/**
 * A list's items, where spaces separate them too. Fails where that is in doubt. In a list that `mayBeText`, an item
 * beside commas is left alone unless it reads as a sum.
 */
export function spacedItems({ items }: Pick<ListNode, "items">, via: Place[], mayBeText = false): Node[] {
  return items.flatMap((item): Node[] => {
    const pieces = item.kind === "scalar" && typeof item.value === "string" ? piecesOf(item) : [];
    if (item.kind !== "scalar" || pieces.length < 2) return [item];
    const [isSum, hasVariable] = [isExpression(item), item.text.includes("$")];
    const hasCommas = items.length > 1;
    if (hasCommas && (isSum ? hasVariable : mayBeText)) return [item];
    const isMatrix = item.text.includes(";") && item.text.split(";").some((row) => cutAtSpaces(row).length > 1);
    if (!hasCommas && !isMatrix && !(isSum && hasVariable) && !mayBeComplex(pieces)) return pieces;
    const listed = show(pieces.map(({ text }) => text).join(", "))
      .slice(1)
      .replace(/"$/, "");
    const fix = isMatrix
      ? "write each row as a list, with commas: [[1, 2], [3, 4]]"
      : isSum || mayBeComplex(pieces)
        ? `write commas between items, as in ${listed}, and a space on both sides of a sign within one`
        : "write commas between all items, and decimals with a point";
    return fail([...via, item.place], `it is not clear how many items ${show(item.text)} is`, fix);
  });
}
