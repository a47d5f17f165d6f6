// GNU Radio's File Meta Sink puts a serialised PMT dictionary of fixed size before each segment. More of them follow
// it, up to the byte that `strt` gives.

export const HEADER_BYTES = 149;

export interface MetaHeader {
  /** From the header's first byte to the first sample. */
  headerBytes: number;
  /** The size of the segment's samples. 0 if the sink was never closed. */
  bytes: number;
  /** Absent if it is no sample format. */
  format?: string;
  rate?: number;
}

/** By the number of `gr_file_types`. Its `long` has 4 bytes or 8, as the platform has it. */
const NUMBERS = ["i8", "i16", "i32", "i32", undefined, "f32", "f64"];
const LONG = 3;
const PMT = { true: 0, false: 1, symbol: 2, int32: 3, double: 4, pair: 7, dict: 9, uint64: 11, int64: 13 };

function field(header: Buffer, key: string): number | undefined {
  const symbol = Buffer.concat([Buffer.of(PMT.symbol, 0, key.length), Buffer.from(key)]);
  const found = header.indexOf(symbol);
  const value = header.subarray(found + symbol.length);
  const [tag] = value;
  if (found < 0) return undefined;
  if (tag === PMT.true || tag === PMT.false) return Number(tag === PMT.true);
  if (tag === PMT.int32 && value.length > 4) return value.readInt32BE(1);
  if (value.length < 9) return undefined;
  if (tag === PMT.double) return value.readDoubleBE(1);
  return tag === PMT.uint64 || tag === PMT.int64 ? Number(value.readBigUInt64BE(1)) : undefined;
}

/** Whether these bytes begin as a header does, even one that is cut short. */
export function beginsHeader([first, second, third]: Buffer): boolean {
  return (first === PMT.dict || first === PMT.pair) && second === PMT.pair && third === PMT.symbol;
}

export function metaHeader(head: Buffer): MetaHeader | undefined {
  const header = head.subarray(0, HEADER_BYTES);
  if (header.length < HEADER_BYTES || !beginsHeader(header)) return undefined;
  const [headerBytes = 0, bytes, type = -1, complex, size = 0, rate = 0] = "strt bytes type cplx size rx_rate"
    .split(" ")
    .map((key) => field(header, key));
  if (!(headerBytes >= HEADER_BYTES && bytes !== undefined && bytes >= 0)) return undefined;
  const number = type === LONG && size !== (complex ? 8 : 4) ? undefined : NUMBERS[type];
  // A rate of 1 is the sink's default, and says nothing.
  const known = rate > 0 && rate !== 1 && Number.isFinite(rate);
  return { headerBytes, bytes, format: number && (complex ? "c" : "r") + number, rate: known ? rate : undefined };
}

export const isMetaHeader = (head: Buffer) => metaHeader(head) !== undefined;
