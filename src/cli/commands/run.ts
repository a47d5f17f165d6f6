import { join, parse } from "node:path";
import { openCheckpoints } from "../../host/checkpoint/store.ts";
import { standardUsers } from "../../host/files/clashes.ts";
import { prepareFolder, resultsText, writeResults } from "../../host/output-folder.ts";
import { namingPlugin } from "../../host/plugin/guard.ts";
import { strayErrors } from "../../host/plugin/process.ts";
import { recruiter } from "../../host/threads/recruit.ts";
import { summaryText } from "../../report/summary.ts";
import { warmUpReport } from "../../report/warm-up.ts";
import { type RunOptions, runExperiment } from "../../runtime/experiment/run.ts";
import type { Experiment } from "../../runtime/experiment/spec.ts";
import { InputError } from "../../runtime/problems.ts";
import type { Results } from "../../runtime/results/types.ts";
import { EXIT } from "../exit.ts";
import { type LoadFlags, load, loadToResume } from "../load.ts";
import { type ProgressDisplay, progressDisplay } from "../progress.ts";
import { outputWidth, printNote, warningText } from "../terminal.ts";
import { isWatched, supersession } from "../watch/child.ts";
import { watch } from "../watch/parent.ts";

interface RunFlags extends LoadFlags {
  out?: string;
  json?: boolean;
  workers?: number;
  resume?: boolean;
  profile?: boolean;
  queue?: string;
  watch?: boolean;
}

/** By then any threads have started. */
const WARM_UP_MILLISECONDS = 600;

export async function run(file: string, flags: RunFlags): Promise<void> {
  if (flags.watch && !isWatched()) return watch();
  const out = flags.out ?? join("results", parse(file).name);
  const experiment = await (flags.resume ? loadToResume(file, flags, out) : load(file, flags));
  const { readers, writers } = standardUsers(experiment);
  const [reader, writer] = [readers[0], writers[0]];
  if (writer && flags.json)
    throw new InputError(`block "${writer}" and --json would both write standard output`, "read results.json instead");
  if (reader && isWatched())
    throw new InputError(`--watch cannot give block "${reader}" standard input again`, "use a file");
  prepareFolder(out);
  const display = progressDisplay(experiment.study);
  const { saved, onSaved, supersede } = openCheckpoints(out, experiment, flags.resume ?? false, display.note);
  const superseded = supersession();
  const stray = strayErrors(experiment.plugins);
  const signal = interruption(superseded, stray);
  const workforce = await workforceOf(experiment, flags, display.note, signal);
  setTimeout(warmUpReport, WARM_UP_MILLISECONDS, experiment.runs[0].points[0].graph).unref();
  const { results, failure } = await follow(
    experiment,
    { signal, saved, onSaved, profile: flags.profile, ...workforce },
    display,
  );
  if (superseded.aborted) return;
  if (results && (results.complete || results.points.some(({ frames }) => frames > 0))) {
    // The numbers are printed first, so that they survive a disk that has no room for them.
    process[writer ? "stderr" : "stdout"].write(
      flags.json ? resultsText(results) : summaryText(results, outputWidth()),
    );
    const report = join(await writeResults(out, results), "report.html");
    if (results.complete) supersede();
    printNote(`${flags.json ? "" : "\n"}${results.complete ? "Report" : "Partial report"}: ${report}`);
  }
  if (failure) throw namingPlugin(failure, experiment.registry);
  if (stray.aborted) throw stray.reason;
  if (!results?.complete) {
    printNote(`Interrupted.${reader || writer ? "" : " Add --resume to the same command to go on."}`);
    process.exitCode = EXIT.interrupted;
  }
}

async function workforceOf(
  { plugins }: Experiment,
  flags: RunFlags,
  note: (text: string) => void,
  signal: AbortSignal,
) {
  if (flags.queue === undefined) return { recruit: recruiter(plugins, flags.workers) };
  const { connectCluster } = await import("../../host/cluster/leader.ts");
  return { cluster: await connectCluster(flags.queue, { note, signal, plugins }) };
}

/** The first Ctrl-C, or a job scheduler's SIGTERM, ends the run in good order. A second one kills it. */
function interruption(...others: AbortSignal[]): AbortSignal {
  const controller = new AbortController();
  for (const other of others) other.addEventListener("abort", () => controller.abort());
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => controller.abort());
  return controller.signal;
}

async function follow(experiment: Experiment, options: RunOptions, display: ProgressDisplay) {
  const outcome: { results?: Results; failure?: unknown } = {};
  await runExperiment(experiment, options)
    .forEach((event) => {
      if (event.type === "progress") display.update(event);
      else if (event.type === "warning") display.note(warningText(event.message));
      else if (event.type === "results") outcome.results = event.results;
    })
    .catch((error: unknown) => {
      outcome.failure = error;
    });
  display.stop();
  return outcome;
}
