export { fileSink } from "./file-sink.ts";
export { fileSource } from "./file-source.ts";
export { payloadSource } from "./payload-source.ts";
