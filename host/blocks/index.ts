export { interleave } from "../formats/interleave.ts";
export { trim } from "../formats/trim.ts";
export { fileSink } from "./file-sink.ts";
export { fileSource } from "./file-source.ts";
