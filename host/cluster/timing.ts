const BEAT_MILLISECONDS = 1000;

/** All of the cluster's timeouts in milliseconds, derived from the heartbeat interval. */
export function timingOf(beat = BEAT_MILLISECONDS) {
  return {
    beat,
    /** For Redis to answer at the start. */
    connect: 5000,
    /** A connection that has not answered for this long is reopened. */
    silence: 30 * beat,
    /** A worker that is silent for this long is gone, and its jobs go to others. */
    workerLease: 4 * beat,
    runLease: 30 * beat,
    /** Longer than the run's lease, so that no key of a run expires while the run counts as alive. */
    keys: 60 * beat,
    /** The timeout for cleaning up at the end, when Redis may be unreachable. */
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
