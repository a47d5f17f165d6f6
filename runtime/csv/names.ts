// What a column's name says of it.

export const REAL_PART = /(^|[^a-z])(re|real|i|in.?phase)($|[^a-z])/i;
export const IMAGINARY_PART = /(^|[^a-z])(im|imag|imaginary|q|quadrature)($|[^a-z])/i;
export const INDEX = /^(index|idx|n|k|no\.?|#|sample|row)$/i;

const VALUES =
  /^(taps?|h|coeff?(icient)?s?|values?|gains?|weights?|amplitudes?|symbols?|pilots?|filter|positions?)($|[^a-z])/i;
const AXIS = /^$|^(unnamed|t|time|delay|lag|f|freq(uency)?)($|[^a-z])|(^|[^a-z])(index|idx|id|no|nr|number)\.?$/i;

export const namesPart = (name = "") => REAL_PART.test(name) || IMAGINARY_PART.test(name);

/** Of a column that says which row this is, or where it lies. */
export const namesAxis = (name = "") => INDEX.test(name) || AXIS.test(name);

export const namesValues = (name = "") => VALUES.test(name) && !namesAxis(name);

export const namesRemarks = (name = "") =>
  /^(notes?|comments?|remarks?|labels?|names?|descriptions?|units?)$/i.test(name);
