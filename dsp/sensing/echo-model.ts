import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { addScaled, copy, dot, multiply, scaleComplex } from "../vector.ts";
import { indices } from "../waveform/gathers.ts";
import type { Grid } from "./correlator.ts";
import { type Echo, fillDelay, fromSpectra, rowsOf, toSpectra } from "./spectra.ts";

/** An echo's unknowns, in the order of their derivatives. */
export const [RE, IM, DELAY, DOPPLER, UNKNOWNS] = [0, 1, 2, 3, 4];

/** The same echo, with its gain's phase taken this many samples later. */
export function advanced({ delay, doppler, re, im }: Echo, samples: number): Echo {
  const [cos, sin] = [Math.cos(2 * Math.PI * doppler * samples), Math.sin(2 * Math.PI * doppler * samples)];
  return { delay, doppler, re: re * cos - im * sin, im: re * sin + im * cos };
}

/**
 * The received frame as a function of up to `most` echoes, with its derivatives. Gains have their phase at the sample
 * `middle`, where it hardly depends on the Doppler shift.
 */
export function createEchoModel(memory: Memory, frames: Pick<Grid, "sent" | "received" | "size">, most: number) {
  const { sent, received, size } = frames;
  const middle = sent / 2;
  const ofSent = toSpectra(memory, sent, size);
  const toSamples = fromSpectra(memory, size, indices(0, received));
  const [spectrum, byFrequency] = [0, 1].map(() => memory.floats(2 * size));
  const [tone, byTime] = [0, 1].map(() => memory.floats(2 * received));
  for (let k = 0; k < size; k++) byFrequency[2 * k + 1] = -2 * Math.PI * (k / size - 0.5);
  for (let n = 0; n < received; n++) byTime[2 * n + 1] = 2 * Math.PI * (n - middle);
  // Two rows an echo: the delayed frame, and its derivative by the delay.
  const [spectra, delayed] = [size, received].map((items) => rowsOf(memory, 2 * most, items));
  const derivatives = indices(0, UNKNOWNS * most).map(() => memory.floats(2 * received));

  return {
    middle,
    /** `UNKNOWNS` for each echo. */
    derivatives,
    /** Takes the frame that was sent. */
    load: (x: Float32Array): void => ofSent(x, spectrum),
    /** Works out the `derivatives` at these echoes. */
    place(echoes: readonly Echo[]): void {
      if (echoes.length === 0) return;
      for (let i = 0; i < echoes.length; i++) {
        const row = spectra.rows[2 * i];
        fillDelay(row, echoes[i].delay);
        multiply(row, spectrum, row);
        multiply(row, byFrequency, spectra.rows[2 * i + 1]);
      }
      toSamples(spectra.first[2 * echoes.length], delayed.first[2 * echoes.length]);
      for (let i = 0; i < echoes.length; i++) {
        const { doppler, re, im } = echoes[i];
        const at = UNKNOWNS * i;
        fillTone(tone, doppler, middle);
        multiply(delayed.rows[2 * i], tone, derivatives[at + RE]);
        scaleComplex(derivatives[at + RE], 0, 1, derivatives[at + IM]);
        scaleComplex(tone, re, im, tone);
        multiply(delayed.rows[2 * i + 1], tone, derivatives[at + DELAY]);
        multiply(tone, byTime, tone);
        multiply(delayed.rows[2 * i], tone, derivatives[at + DOPPLER]);
      }
    },
    /** Computes the residual of y after subtracting the current echoes, and returns its energy. */
    subtract(residual: Float32Array, y: Float32Array, echoes: readonly Echo[]): number {
      copy(residual, y);
      for (let i = 0; i < echoes.length; i++) {
        addScaled(residual, -echoes[i].re, derivatives[UNKNOWNS * i + RE], residual);
        addScaled(residual, -echoes[i].im, derivatives[UNKNOWNS * i + IM], residual);
      }
      return dot(residual, residual);
    },
  };
}

export type EchoModel = ReturnType<typeof createEchoModel>;
