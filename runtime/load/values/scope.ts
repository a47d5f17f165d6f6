import type { Json } from "../../block/json.ts";
import type { InputError, Place, Problem } from "../../block/problems.ts";
import { markCause } from "../reporting.ts";
import type { Entries, Node } from "../yaml/node.ts";

/** The variables of one use of a file. */
export interface Scope {
  variables: Map<string, Variable>;
  /** The lines that lead from the user's file to this one. */
  via: Place[];
  /**
   * The distance from the user's own input. Of the values that contribute to an error, the one of lowest rank is
   * blamed.
   */
  rank: number;
  /** Shared by all the scopes of a run. */
  readings: Readings;
}

/** How text such as `4 GHz` was used. */
export interface Readings {
  /** The texts that were taken for numbers. */
  numbers: Set<string>;
  /** By where a value was written: the unit of the parameter that took it. */
  units: Map<Place, string>;
  /** Warnings about such text that are not yet reported. */
  warnings: Problem[];
}

export const newReadings = (): Readings => ({ numbers: new Set(), units: new Map(), warnings: [] });

/** A value as written, and the scope that it is evaluated in. */
export interface Written {
  node: Node;
  scope: Scope;
}

export interface Variable extends Written {
  /** Worked out at the first use. Every use of a variable that failed throws the same error. */
  outcome?: Settled | InputError;
}

export interface Settled {
  value: Json;
  origin: Origin;
}

/** Where a value came from: the user's line first, and then each line that handed it on. */
export interface Origin {
  places: Place[];
  rank: number;
}

export function newScope(defaults: Entries, via: Place[], rank: number, readings = newReadings()): Scope {
  const scope: Scope = { variables: new Map(), via, rank, readings };
  for (const [name, { node, via: way }] of defaults) {
    // A value that is taken from another file is blamed after the file's own.
    scope.variables.set(name, { node, scope: way ? { ...scope, via: [...via, ...way], rank: rank + 0.25 } : scope });
  }
  return scope;
}

/** The origin of a value that uses others: the one nearest to the user, if any is nearer than `rank`. */
export function originOf({ node, scope }: Written, used: Origin[] = [], rank = scope.rank): Origin {
  const nearest = used.reduce<Origin | undefined>(
    (best, each) => (each.rank < (best?.rank ?? rank) ? each : best),
    undefined,
  );
  if (nearest) return { places: [...nearest.places, node.place], rank: nearest.rank };
  if (scope.via.length === 0) markCause(node.place);
  return { places: [...scope.via, node.place], rank: scope.rank };
}
