// Rewrites the files that follow from the source: the schemas and the block reference.
import { writeFileSync } from "node:fs";
import { BUILT_IN } from "../host/built-in.ts";
import { nodeHost } from "../host/node-host.ts";
import { flowgraphSchema, studySchema } from "../runtime/load/schema.ts";
import { describeSubgraphs } from "../runtime/load/subgraphs.ts";
import { RESULTS_SCHEMA } from "../runtime/results/schema.ts";
import { blockReference } from "./reference.ts";

const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

writeFileSync("schemas/flowgraph.schema.json", json(flowgraphSchema(BUILT_IN, describeSubgraphs(nodeHost))));
writeFileSync("schemas/study.schema.json", json(studySchema()));
writeFileSync("schemas/results.schema.json", json(RESULTS_SCHEMA));
writeFileSync("docs/blocks.md", blockReference());
