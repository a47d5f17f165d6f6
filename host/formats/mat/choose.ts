// Which of a MAT-file's variables are the samples and the sample rate.
import type { Finding } from "../../../runtime/block/define.ts";
import { COPY_AGAIN } from "../reading/member.ts";
import { Refusal } from "../recording.ts";
import type { Contents, Numeric } from "./variables.ts";

const RATE = /^(f_?s|sr|(samp|sample|sampling)_?(rate|freq|frequency))(_?hz)?$/i;
/** The seconds between samples, as Keysight's and Tektronix's analysers name them. */
const INTERVAL = /^XDelta$/;
const TIME_AXIS = /^(t|time)$/i;
const MOST_LISTED = 12;

const lastName = ({ name }: Numeric) => name.slice(name.lastIndexOf(".") + 1);
const isRate = (array: Numeric) =>
  array.value !== undefined && (RATE.test(lastName(array)) || INTERVAL.test(lastName(array)));

export function described({ name, dims, complex, logical, type }: Numeric): string {
  return `${name} (${dims.join("×")} ${complex ? "complex " : ""}${logical ? "logical" : type.name})`;
}

function listOf(words: string[]): string {
  return words
    .slice(0, MOST_LISTED + 1)
    .fill("…", MOST_LISTED)
    .join(", ");
}

/** Scalars and empty arrays count only if there is nothing longer. */
function plausible(arrays: Numeric[]): Numeric[] {
  const long = arrays.filter(({ count }) => count > 1);
  const choices = [
    long.filter((array) => !TIME_AXIS.test(lastName(array))),
    long,
    arrays.filter((each) => !isRate(each)),
  ];
  return choices.find((choice) => choice.length > 0) ?? [];
}

export function chosenArray({ arrays, others, spare }: Contents, file: string, wanted?: string): Numeric {
  const isWanted = ({ name }: { name: string }) => name === wanted;
  const isInside = ({ name }: Numeric) => name.startsWith(wanted ?? "") && /^[.({]/.test(name.slice(wanted?.length));
  const exact = arrays.findLast(isWanted);
  if (exact) return exact;
  const found = plausible(wanted === undefined ? arrays : arrays.filter(isInside));
  // The variable that was cut off is more likely the samples than a scalar before it.
  if (spare > 0 && !others.some(isWanted) && !found.some(({ count }) => count > 1))
    throw new Refusal(`${file} is truncated: its last ${spare} bytes are not a whole variable`, COPY_AGAIN);
  if (found.length === 1) return found[0];
  const choices = found.length > 0 ? found : plausible(arrays);
  const fix =
    choices.length > 0
      ? `set variable to one of ${listOf(choices.map(described))}`
      : "save the samples as a full numeric array";
  if (wanted === undefined && found.length > 0) throw new Refusal(`${file} holds several arrays`, fix);
  if (wanted === undefined) {
    const held = others.map(({ name, is }) => `${name} is ${is}`);
    throw new Refusal(`${file} holds no array of samples${held.length > 0 ? `: ${listOf(held)}` : ""}`, fix);
  }
  const other = others.find(isWanted);
  throw new Refusal(
    other ? `in ${file}, ${wanted} is ${other.is}` : `${file} has no variable ${wanted}`,
    fix,
    "variable",
  );
}

/** A scalar in the samples' own struct comes before one further out. A name is only a hint, so `given` overrules it. */
export function rateOf({ arrays }: Contents, samples: Numeric, file: string, given?: number) {
  const scope = ({ name }: Numeric) => name.slice(0, name.lastIndexOf(".") + 1);
  const rates = arrays.filter((each) => each !== samples && isRate(each));
  const around = rates.filter((each) => samples.name.startsWith(scope(each)));
  const depth = Math.max(...around.map((each) => scope(each).length));
  const inSettings = rates.filter(({ name }) => !/[({]/.test(name));
  const nearest = around.length > 0 ? around.filter((each) => scope(each).length === depth) : inSettings;
  const values = nearest.map((each) => (INTERVAL.test(lastName(each)) ? 1 / Number(each.value) : Number(each.value)));
  const rate = given ?? values[0];
  if (values.every((value) => Math.abs(value / rate - 1) < 1e-7 && value > 0)) return { rate };
  // The file contradicts itself, and the user has chosen.
  if (values.some((value) => Math.abs(value / (given ?? Number.NaN) - 1) < 1e-7)) return { rate };
  const has = `${file} has ${listOf(nearest.map(({ name, value }) => `${name} = ${value}`))}`;
  const warning: Finding =
    given === undefined
      ? { message: `${has}, so its sample rate is not known`, fix: "give sample_rate", param: "path" }
      : { message: `${has}, but is read at the sample_rate of ${given} Hz`, param: "sample_rate" };
  return { rate: given, warning };
}
