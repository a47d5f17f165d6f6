import type { Experiment } from "../experiment/spec.ts";
import { type LoadOptions, loadExperiment } from "./experiment.ts";
import { displaced } from "./register.ts";

/**
 * `loadExperiment`, and once more if a plugin took a built-in block's name. Graphs record types by name, so those that
 * were made before the plugin was met would run its block in place of the built-in one.
 */
export async function loadWithShadowing(source: string, options: LoadOptions): Promise<Experiment> {
  const experiment = await loadExperiment(source, options);
  const { registry } = experiment;
  const isShadowed = [...options.registry.keys()].some((name) => registry.has(displaced(name)));
  return isShadowed ? loadExperiment(source, { ...options, registry }) : experiment;
}
