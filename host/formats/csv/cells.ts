// What a cell holds: a number, or a column's name.

const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const REAL = new RegExp(`^[-+]?${DECIMAL}$`, "i");
const IMAGINARY = new RegExp(`^([-+]?${DECIMAL})[ij]$`, "i");
const COMPLEX = new RegExp(`^([-+]?${DECIMAL}) *(\\+ *-|[-+]) *(${DECIMAL})?(?:[ij]|im)$`, "i");
const LONGEST = 200;

/** A cell's number, with a decimal point or comma: real, or complex as in `1+2i`, `(1+2j)` and `2j`. */
export function numberIn(cell: string): number | [re: number, im: number] | undefined {
  if (cell.length > LONGEST) return undefined;
  if (REAL.test(cell)) return Number(cell);
  const text = cell
    .replace(/^\( *(.*?) *\)$/, (whole, inner) => (/[ij]$/i.test(inner) ? inner : whole))
    .replaceAll("\u2212", "-")
    .replaceAll(",", ".");
  if (REAL.test(text)) return Number(text);
  const [, alone] = IMAGINARY.exec(text) ?? [];
  if (alone) return [0, Number(alone)];
  const [, re, sign, im = "1"] = COMPLEX.exec(text) ?? [];
  return re ? [Number(re), sign === "+" ? Number(im) : -Number(im)] : undefined;
}

/** A number, a mistyped one, or what a program writes for a missing one. A line with such a cell is never a heading. */
export function meantAsNumber(cell: string): boolean {
  return (
    /^[-+\u2212(]*(\d*[.,]\d|(nan|inf|infinity|n\/?a|null|none|true|false)\)?$)|^.[.,]\d+$|^[-?]$/i.test(cell) ||
    isSpreadsheetError(cell) ||
    (/^[^\p{L}\p{Nd}]*\p{Nd}/u.test(cell) && !/\p{L}{3}/u.test(cell))
  );
}

export function isSpreadsheetError(text: string): boolean {
  return /^#(N\/A|NV|[A-Z/0]+[!?])(?![\w ])/.test(text);
}

// What a column's name says of it.

export const REAL_PART = /(^|[^a-z])(re|real|i|in.?phase)($|[^a-z])/i;
export const IMAGINARY_PART = /(^|[^a-z])(im|imag|imaginary|q|quadrature)($|[^a-z])/i;
export const INDEX = /^(index|idx|n|k|no\.?|#|sample|row)$/i;

const VALUES =
  /^(taps?|h|coeff?(icient)?s?|values?|gains?|weights?|amplitudes?|symbols?|pilots?|filter|positions?)($|[^a-z])/i;
const AXIS = /^$|^(unnamed|t|time|delay|lag|f|freq(uency)?)($|[^a-z])|(^|[^a-z])(index|idx|id|no|nr|number)\.?$/i;

export const namesPart = (name = "") => REAL_PART.test(name) || IMAGINARY_PART.test(name);

/** Whether the name is that of an index column or an axis, such as time. */
export const namesAxis = (name = "") => INDEX.test(name) || AXIS.test(name);

export const namesValues = (name = "") => VALUES.test(name) && !namesAxis(name);

export const namesRemarks = (name = "") =>
  /^(notes?|comments?|remarks?|labels?|names?|descriptions?|units?)$/i.test(name);
