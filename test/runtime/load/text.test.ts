import { expect, test } from "vitest";
import { decodeText } from "../../../host/files/text.ts";

const TEXT = "title: Müller’s 5 € – test\nversion: 1\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16LE with a mark", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16BE", utf16(TEXT).swap16()],
  ["UTF-16BE with a mark", utf16(`\uFEFF${TEXT}`).swap16()],
  ["Windows-1252", Buffer.from("title: M\xFCller\x92s 5 \x80 \x96 test\nversion: 1\n", "latin1")],
  ["both in one file", Buffer.from("title: M\xC3\xBCller\x92s 5 \xE2\x82\xAC \x96 test\nversion: 1\n", "latin1")],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("%s", (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test("samples and cut files are refused", () => {
  expect(() => decodeText(new Uint8Array(Float32Array.of(1, 0, -0.5, 0.3).buffer))).toThrow("binary data");
  expect(() => decodeText(utf16(`\uFEFF${TEXT}`).subarray(0, 9))).toThrow("cut short");
});
