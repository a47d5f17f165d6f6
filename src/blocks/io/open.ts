import { existsSync } from "node:fs";
import { displayPath } from "../../host/files/display-path.ts";
import { csvRecording } from "./csv/read.ts";
import { detachedHeader } from "./gnuradio/read.ts";
import { isFifo } from "./inspect.ts";
import { isArchive, type Kind, kindOf, sigmfPaths, statedFormat } from "./kinds.ts";
import { npyRecording } from "./npy/read.ts";
import { pipeRecording } from "./raw/pipe-read.ts";
import { type Recording, Refusal, type Request, refuseCsvParams } from "./recording.ts";
import { metaOf } from "./sigmf/meta.ts";
import { sigmfRecording } from "./sigmf/read.ts";
import { refusePacked, unnamedRecording } from "./unnamed.ts";
import { wavRecording } from "./wav/read.ts";

const RECORDINGS: Record<Kind, (request: Request) => Recording> = {
  raw: (request) => unnamedRecording(request, RECORDINGS),
  pipe: pipeRecording,
  sigmf: sigmfRecording,
  wav: wavRecording,
  npy: npyRecording,
  csv: csvRecording,
};

/** A `.sigmf-data` file that is given a format is read without its metadata. */
export function sourceKind({ path, format }: Pick<Request, "path" | "format">): Kind {
  const kind = kindOf(path, format);
  return kind === "sigmf" && statedFormat(format) && sigmfPaths(path).data === path ? "raw" : kind;
}

/** Throws an InputError if the file cannot be read as it is asked to be. */
export function recordingOf(params: Request): Recording {
  const request = { ...params, format: statedFormat(params.format), native: params.format === "native" };
  const { path, format } = request;
  const kind = isFifo(path) ? "pipe" : sourceKind(request);
  if (kind !== "csv" && kind !== "raw") refuseCsvParams(request);
  if (kind === "wav" || kind === "csv" || kind === "npy") refusePacked(path);
  if (format === undefined && isArchive(path))
    throw new Refusal(`${displayPath(path)} holds several files`, "name one .sigmf-meta or .npy file, once unpacked");
  if (kind === "sigmf" && !existsSync(sigmfPaths(path).meta))
    throw new Refusal(`${displayPath(path)} has no .sigmf-meta file beside it`, "give format to read it without one");
  return RECORDINGS[kind](request);
}

/** Every file that a source reads. */
export function filesRead(request: Pick<Request, "path" | "format">): string[] {
  if (sourceKind(request) === "raw" && detachedHeader(request.path)) return [request.path, `${request.path}.hdr`];
  if (sourceKind(request) !== "sigmf") return [request.path];
  const { meta } = sigmfPaths(request.path);
  return [meta, metaOf(meta).dataset];
}
