// A SigMF archive is read in place: a tar file, perhaps under gzip, or a zip file.
import { posix } from "node:path";
import { causeOf, displayPath } from "../../files/paths.ts";
import { decodeText } from "../../files/text.ts";
import { sigmfPaths } from "../kinds.ts";
import { memory, sizeOf } from "../reading/inspect.ts";
import { type Member, scanningMember } from "../reading/member.ts";
import { type Recording, Refusal, type Request } from "../recording.ts";
import { type Meta, MOST_META_BYTES, parseMeta } from "./meta.ts";
import { describedBy, type Stored } from "./read.ts";
import { isTarHeader, tarFiles } from "./tar.ts";
import { verify, zipFiles } from "./zip.ts";

/** Each program's name, and how its files begin. */
const OTHER_PACKERS = { xz: "\xfd7zXZ\0", bzip2: "BZh", zstd: "\x28\xb5\x2f\xfd" };
const META = /\.sigmf-meta$/i;
const MOST_LISTED = 12;

const rememberedFiles = memory<Stored[] | undefined>();
const rememberedMeta = memory<Meta>();

/** Undefined if the file is no archive. */
export function archiveRecording(request: Request): Recording | undefined {
  const { path } = request;
  const name = displayPath(path);
  const files = rememberedFiles(path, undefined, () => filesIn(path, name));
  if (!files) return undefined;
  const named = (file: Stored) => ({ ...file, name: `${file.name} in ${name}` });
  const metaFile = chosen(files, name, request.recording);
  const meta = rememberedMeta(path, metaFile.name, () => metaIn(named(metaFile)));
  const dataName = meta.dataset
    ? posix.join(posix.dirname(metaFile.name), meta.dataset)
    : sigmfPaths(metaFile.name).data;
  const data = files.find((file) => file.name === dataName);
  if (!data) throw new Refusal(`${name} holds ${metaFile.name}, but not its samples, ${dataName}`);
  verify(named(data));
  return describedBy(meta, named(metaFile).name, named(data), request);
}

function filesIn(path: string, name: string): Stored[] | undefined {
  const headOf = (member: Member) => scanningMember(member, (read) => read(0, 512));
  const [to, head] = [sizeOf(path), headOf({ path })];
  const begins = (magic: string) => head.toString("latin1").startsWith(magic);
  if (isTarHeader(head)) return tidied(tarFiles({ path }, name));
  if (begins("PK\x03\x04")) return tidied(zipFiles(path, name));
  if (begins("\x1f\x8b\x08")) {
    const member: Member = { path, packed: { method: "gzip", from: 0, to } };
    if (isTarHeader(headOf(member))) return tidied(tarFiles(member, name));
    throw new Refusal(
      `${name} is compressed with gzip, but holds no tar archive`,
      "unpack it with gzip -dc < FILE > NEW, and read NEW",
    );
  }
  const [packer] = Object.entries(OTHER_PACKERS).find(([, magic]) => begins(magic)) ?? [];
  if (packer) {
    const fix = `unpack it with ${packer} -dc < FILE > NEW.sigmf, and read NEW.sigmf`;
    throw new Refusal(`${name} is compressed with ${packer}, and only gzip and zip are read`, fix);
  }
  return undefined;
}

/** The last file of a name counts. macOS adds one that begins with `._` to each. */
function tidied(files: Stored[]): Stored[] {
  const named = files.map((file) => ({ ...file, name: posix.normalize(file.name) }));
  return [...new Map(named.map((file) => [file.name, file])).values()].filter(({ name }) => !/(^|\/)\._/.test(name));
}

function chosen(files: Stored[], name: string, wanted?: string): Stored {
  const all = files.filter((file) => META.test(file.name));
  if (all.length === 0) throw new Refusal(`${name} holds no .sigmf-meta file`);
  const pathOf = (file: Stored) => file.name.replace(META, "");
  const matching = (text: string) => {
    const exact = all.filter((file) => pathOf(file) === text);
    return exact.length > 0 ? exact : all.filter((file) => pathOf(file).endsWith(`/${text}`));
  };
  const found = wanted === undefined ? all : matching(wanted.replace(/\.sigmf-(meta|data)$/i, ""));
  if (found.length === 1) return found[0];
  const names = (found.length > 0 ? found : all).slice(0, MOST_LISTED + 1).map(pathOf);
  const shortest = names.map((path) => (matching(posix.basename(path)).length === 1 ? posix.basename(path) : path));
  const fix = `set recording to one of ${shortest.fill("…", MOST_LISTED).join(", ")}`;
  if (wanted === undefined) throw new Refusal(`${name} holds ${all.length} recordings`, fix);
  throw new Refusal(`${name} holds ${found.length || "no"} recordings named "${wanted}"`, fix, "recording");
}

function metaIn(file: Stored): Meta {
  const { name, member, byte, size } = file;
  if (size > MOST_META_BYTES) throw new Refusal(`${name} has ${size} bytes, and the limit is ${MOST_META_BYTES}`);
  verify(file);
  const bytes = scanningMember(member, (read) => read(byte, size));
  try {
    return parseMeta(decodeText(bytes), name);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`cannot read ${name}: ${causeOf(error)}`);
  }
}
