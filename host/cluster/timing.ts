const BEAT_MILLISECONDS = 1000;

/** Every wait of the cluster in milliseconds, from the time between two signs of life. */
export function timingOf(beat = BEAT_MILLISECONDS) {
  return {
    beat,
    /** For Redis to answer at the start. */
    connect: 5000,
    /** A connection that owes an answer for this long is made anew. */
    silence: 30 * beat,
    /** A worker that is silent for this long is gone, and its jobs go to others. */
    workerLease: 4 * beat,
    runLease: 30 * beat,
    /** Longer than the run's lease, so that no key of a run expires while the run counts as alive. */
    keys: 60 * beat,
    /** For tidying up at the end, which Redis may not be there for. */
    farewell: 1000,
    handBack: 3000,
  };
}

export type Timing = ReturnType<typeof timingOf>;

/** Waits for the work to end in any way, but no longer than this. */
export function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      clearTimeout(timer);
      resolve();
    };
    const timer = setTimeout(done, milliseconds);
    work.then(done, done);
  });
}

export function abortOf(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => (signal.aborted ? resolve(0) : signal.addEventListener("abort", resolve)));
}
