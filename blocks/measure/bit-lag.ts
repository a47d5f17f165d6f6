// Finds the delay that leaves a link's bits right, but out of step.

/** The first bits on each port, as text of 0 and 1. */
export interface Opening {
  sent: string;
  received: string;
}

export const OPENING_BITS = 2048;
/** Unrelated bits agree this well with a probability of 2e-16. */
const [WINDOW, MOST_ERRORS] = [256, 64];

export function joinOpenings(a?: Opening, b?: Opening): Opening | undefined {
  if (!a || !b) return a ?? b;
  return {
    sent: (a.sent + b.sent).slice(0, OPENING_BITS),
    received: (a.received + b.received).slice(0, OPENING_BITS),
  };
}

function errorsAt(early: string, late: string, lag: number): number {
  let errors = 0;
  for (let i = 0; i < WINDOW && errors <= MOST_ERRORS; i++) if (early[i] !== late[i + lag]) errors++;
  return errors;
}

/** The bits by which `received` is late, or early if negative. 0 if they match best in step, or nowhere. */
export function lagOf({ sent, received }: Opening): number {
  // Bits that are mostly alike match any others that are.
  const ones = sent.slice(0, WINDOW).replaceAll("0", "").length;
  if (Math.abs(ones / WINDOW - 0.5) > 0.2) return 0;
  let [best, fewest] = [0, MOST_ERRORS + 1];
  for (let size = 0; size + WINDOW <= sent.length; size++) {
    const [late, early] = [errorsAt(sent, received, size), errorsAt(received, sent, size)];
    if (late < fewest) [best, fewest] = [size, late];
    if (early < fewest) [best, fewest] = [-size, early];
  }
  return best;
}
