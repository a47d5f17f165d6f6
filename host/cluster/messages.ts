import { Ajv } from "ajv";
import type { Graph } from "../../runtime/block/graph.ts";
import { ITEM_TYPES } from "../../runtime/block/graph.ts";
import { isRecord } from "../../runtime/block/json.ts";
import type { Task, TaskResult } from "../../runtime/experiment/task.ts";
import { PACKAGE_VERSION } from "../../runtime/version.ts";
import { decode, encode } from "./encoding.ts";

/**
 * Every later format must keep these two fields, and the format of a refusal, so that versions can reject each other.
 */
export const STAMP = { format: 1, version: PACKAGE_VERSION };

export interface Job {
  /** By block type: the digest of the plugin file that the run took it from. */
  plugins: Record<string, string>;
  task: Task;
}

export interface Refusal {
  /** Completes "a worker refuses this run: …". */
  reason: string;
  fix: string;
}

export type Outcome = { result: TaskResult } | { refusal: Refusal } | { error: string };

export type Reply = Outcome & { job: string; worker: string };

const text = { type: "string" };
const count = { type: "integer", minimum: 0, maximum: Number.MAX_SAFE_INTEGER };
const list = (items: object, minItems = 0) => ({ type: "array", items, minItems });
const map = (values: object) => ({ type: "object", additionalProperties: values });
const record = (required: Record<string, object>, optional = {}) => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
});
const chunks = map({ samples: true });

const ajv = new Ajv({ meta: false, validateSchema: false }).addKeyword({
  keyword: "samples",
  validate: (_: unknown, value: unknown) => value instanceof Float32Array || value instanceof Uint8Array,
});

/** Gives a function that returns a value of this shape, and throws for any other. */
function shaped<T>(name: string, schema: object): (value: unknown) => T {
  const fits = ajv.compile<T>(schema);
  return (value) => {
    if (!fits(value)) throw new TypeError(ajv.errorsText(fits.errors, { dataVar: name }));
    return value;
  };
}

const asJob = shaped<Job>(
  "job",
  record({
    plugins: map(text),
    task: record({
      graph: text,
      seed: count,
      profile: { type: "boolean" },
      batches: list(record({ first: count, frames: { ...count, minimum: 1 }, chunks }), 1),
    }),
  }),
);

const asGraph = shaped<Graph>(
  "graph",
  record({
    blocks: list(
      record(
        {
          name: text,
          type: text,
          params: { type: "object" },
          inputs: map(record({ block: text, port: text })),
          outputs: map(record({ type: { enum: [...ITEM_TYPES] }, items: count })),
        },
        { system: list(text) },
      ),
    ),
  }),
);

const collected = record({ measured: { type: "object" }, written: chunks, warnings: list(text) });

const asReply = shaped<Reply>("reply", {
  ...record({ job: text, worker: text }),
  oneOf: [
    record({ result: record({ batches: list(collected), seconds: { type: "number" } }, { failure: text }) }),
    record({ refusal: record({ reason: text, fix: text }) }),
    record({ error: text }),
  ],
});

export function isOwnVersion(message: unknown): boolean {
  return isRecord(message) && message.format === STAMP.format && message.version === STAMP.version;
}

export const writeJob = (job: Job) => encode({ ...STAMP, ...job });
export const readJob = (data: unknown) => asJob(decode(data));
export const readGraph = ({ graph }: Task) => asGraph(JSON.parse(graph));
export const writeReply = (reply: Reply) => JSON.stringify(encode({ ...STAMP, ...reply }));

export function readReply(json: string): Reply {
  const reply = asReply(decode(JSON.parse(json)));
  if (!("refusal" in reply || isOwnVersion(reply))) throw new TypeError("it is from another version of chirpflow");
  return reply;
}
