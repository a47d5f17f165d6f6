import crc from "crc-32";

export type Rgb = [number, number, number];

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];

/** A data URL of an image whose pixels are indices into a palette of at most 256 colours. */
export async function pngUrl(rows: Uint8Array[], palette: Rgb[]): Promise<string> {
  const width = rows[0].length;
  // Each line starts with its filter type, 0 for none.
  const lines = new Uint8Array(rows.length * (width + 1));
  for (const [i, row] of rows.entries()) lines.set(row, i * (width + 1) + 1);
  const deflated = await new Response(
    new Blob([lines]).stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const [bitDepth, indexedColour] = [8, 3];
  const bytes = [
    ...SIGNATURE,
    ...chunk("IHDR", [...bigEndian(width), ...bigEndian(rows.length), bitDepth, indexedColour, 0, 0, 0]),
    ...chunk("PLTE", palette.flat()),
    ...chunk("IDAT", [...new Uint8Array(deflated)]),
    ...chunk("IEND", []),
  ];
  return `data:image/png;base64,${btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""))}`;
}

function chunk(type: string, data: number[]): number[] {
  const body = [...new TextEncoder().encode(type), ...data];
  return [...bigEndian(data.length), ...body, ...bigEndian(crc.buf(body))];
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}
