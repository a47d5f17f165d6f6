import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeText } from "../../../../host/files/text.ts";
import { readCsv } from "../../../../host/formats/csv/parse.ts";
import { InputError } from "../../../../runtime/block/problems.ts";
import { fuzzing } from "../../../runtime/load/mutation.ts";

function read(text, options) {
  const { re, im } = readCsv(text, "t.csv", { complex: true, ...options });
  return { re, im };
}

const REAL = { re: [0.25, -1.5, 0.001], im: undefined };
const COMPLEX = { re: [0.25, -1.5], im: [1, -0.5] };

test.each([
  ["a column", "0.25\n-1.5\n0.001\n"],
  ["a row", "0.25, -1.5, 1e-3"],
  ["spaces, as MATLAB's save -ascii has them", "   2.5000000e-01  -1.5000000e+00   1.0000000e-03\n"],
  ["a title, a header and blank rows", "Taps of my filter\n\ntap\n0.25\n\n-1.5\n,,\n1E-03\n\n"],
  ["comments", "# made by hand\n0.25\n% more\n-1.5\n.001"],
  ["quotes, a plus and a typeset minus", '"+0.25"\n"−1.5"\n"0.001"'],
  ["decimal commas", "0,25\n-1,5\n0,001"],
  ["quoted decimal commas", '"0,25","-1,5","0,001"'],
  ["semicolons in a row", "0,25;-1,5;1e-3;;"],
  ["pandas' index", ",0\n0,0.25\n1,-1.5\n2,0.001"],
  ["R's index", '"","x"\n"1",0.25\n"2",-1.5\n"3",0.001'],
  ["an index by name", "n;h\n1;0,25\n2;-1,5\n3;0,001"],
  ["remarks on some rows", 'tap,remark\n0.25,"first, of three"\n-1.5,\n0.001,last'],
  ["an empty column of remarks", "tap,remark\n0.25,\n-1.5,\n0.001,"],
  ["a title with a comma", "Low pass, taps follow\n0.25\n-1.5\n0.001"],
  ["a title in two cells", "Design:,rrc\n0.25,\n-1.5,\n0.001,"],
  ["a heading with its unit", "delay, samples\n0.25\n-1.5\n0.001"],
  ["an index on the right", "tap,n\n0.25,0\n-1.5,1\n0.001,2"],
  ["a Markdown code fence", "```csv\nn,tap\n0,0.25\n1,-1.5\n2,0.001\n```"],
  ["a chosen column", "f,gain\n7,0.25\n8,-1.5\n9,0.001", { columns: "Gain" }],
])("real numbers: %s", (_, text, options) => expect(read(text, options)).toEqual(REAL));

test.each([
  ["two columns", "0.25,1\n-1.5,-0.5"],
  ["tabs", "0.25\t1\n-1.5\t-0.5"],
  ["Excel's sep=", "sep=;\nI;Q\n0,25;1\n-1,5;-0,5"],
  ["named parts in any order, among others", "time,imag,real\n0.1,1,0.25\n0.2,-0.5,-1.5"],
  ["NumPy's header", "# re im\n0.25 1\n-1.5 -0.5"],
  ["NumPy's complex numbers", " (2.5e-01+1.0e+00j)\n (-1.5e+00-5.0e-01j)"],
  ["MATLAB's", "0.25+1i,-1.5-0.5i"],
  ["chosen columns", "1,9,0.25\n-0.5,9,-1.5", { columns: [2, 0] }],
])("complex numbers: %s", (_, text, options) => expect(read(text, options)).toEqual(COMPLEX));

test("under a header, a first row of 0 and 1 is data", () => {
  expect(read("re,im\n0,1\n0.5,0.5")).toEqual({ re: [0, 0.5], im: [1, 0.5] });
});

test("decimal settles what a comma means", () => {
  expect(read("3,5\n2,25", { decimal: "comma" }).re).toEqual([3.5, 2.25]);
  expect(read("3,5\n2,25", { decimal: "point" })).toEqual({ re: [3, 2], im: [5, 25] });
});

test.each([
  ["3,5\n2,25", 1, "either one number with a decimal comma or two"],
  ['"1,234"\n"2,500"', 1, "either decimals or thousands"],
  ["0.5;1\n0,25;2", 2, "has a comma, but"],
  ["0.5,0.5", 1, "either two real numbers or one complex"],
  ["0,0.5\n1,0.25\n2,0.1", 1, "either an index or the real part"],
  ["time,volts\n0.1,2\n0.2,3", 2, "no two are named as real and imaginary"],
  ["0\n0.5\n0.25", 1, "header that pandas gives"],
  ["0.5,1\n0.25", 2, "has 1 cell, but line 1 has 2"],
  ["re,im\n0.5,1\n0.25,", 3, "column 1 is empty"],
  ["re,im\n0.5,\n0.25,", 2, '"im" is empty'],
  ["tap\nca. 0.5\n1.5", 2, "not a number"],
  ["tap\n０.５\n1.5", 2, "not a number"],
  ['tap\n""\n1.5', 2, "is empty"],
  ["n,re,im\n0,0.5,1\n1,0.5,2\nTotal,1,3", 4, "sums up the rows"],
  ["n,tap\n0,\n1,\n2,", 2, '"tap" is empty'],
  ["n,tap\n0,\n1,\n2,", 2, '"tap" is empty', { columns: "tap" }],
  ["n,tap\n0\n1\n2", 2, '"tap" is empty'],
  ["n;b\n1;\n2;", 2, '"b" is empty'],
  ["n\ttap\n0\t\n1\t", 2, '"tap" is empty'],
  ["n tap\n0\n1", 2, '"tap" is empty'],
  [",tap\n0,\n1,", 2, '"tap" is empty'],
  ['"","x"\n"1",NA\n"2",NA', 2, '"x" is empty'],
  ['n,tap\n0,""\n1,""', 2, '"tap" is empty'],
  ["time (s),h\n0.0,NaN\n0.1,NaN", 2, '"h" is empty'],
  ["n,window,tap\n0,0.5,\n1,0.7,", 2, '"tap" is empty'],
  ["tap,n\n,0\n,1", 2, '"tap" is empty'],
  ["n,re,im\n0,0.5,\n1,0.7,", 2, '"im" is empty'],
  ["n,tap\n0,\n1,0.5\n2,", 2, "is empty"],
  ["n\ttap\n0\t\n1\t0.5", 2, "is empty"],
  ["tap,note\n,first\n0.5,second\n0.2,third", 2, '"tap" is empty'],
  ["NaN\n1.5", 1, "not a number"],
  ["#DIV/0!\n1.5", 1, "not a number"],
  ["1.5\n2 V", 2, "not a number"],
  ["1.5\n1e999", 2, "not a finite number"],
  ["1.5\n1+2i", 2, "is complex", { complex: false }],
  ["tap\n", 1, "holds no numbers"],
  ["1.5\n2\n3\n4", 4, "more rows than the limit of 3", { most: 3 }],
])("%j is refused on line %i: %s", (text, line, message, options) => {
  expect(() => read(text, options)).toThrow(new RegExp(`^t.csv:${line}:\\d+: error: .*${message}`));
});

const number = fc.integer({ min: -9999, max: 9999 }).map((n) => n + 0.0625);

test("every way of saving a table gives its numbers", () => {
  const saved = fc.record({
    rows: fc.array(fc.tuple(number, number), { minLength: 2, maxLength: 5 }),
    dialect: fc.constantFrom(",.", ";.", ";,", "\t.", "\t,"),
    header: fc.boolean(),
    quote: fc.constantFrom("", '"'),
    end: fc.constantFrom("\n", "\r\n", "\r", "\r\n\r\n"),
    encoding: fc.constantFrom("utf8", "utf16le", "latin1"),
  });
  const holds = ({ rows, dialect: [delimiter, mark], header, quote, end, encoding }) => {
    const lines = [...(header ? [["I in µV", "Q in µV"]] : []), ...rows].map((cells) =>
      cells.map((cell) => quote + String(cell).replace(".", mark) + quote).join(delimiter),
    );
    const bytes = Buffer.from((encoding === "latin1" ? "" : "\uFEFF") + lines.join(end), encoding);
    expect(read(decodeText(bytes))).toEqual({ re: rows.map(([re]) => re), im: rows.map(([, im]) => im) });
  };
  fc.assert(fc.property(saved, holds), fuzzing(200));
});

test("any text gives finite numbers or a located error", () => {
  const piece = fc.constantFrom(...',,;\t "#.-\n\n\n0015ej(', "re", "im", "sep=", "0.5", "1e999", "NaN");
  const options = fc.record({
    complex: fc.boolean(),
    columns: fc.constantFrom(undefined, undefined, 0, 1, "re", [0, 1]),
    decimal: fc.constantFrom(undefined, "point", "comma"),
  });
  const holds = (pieces, chosen) => {
    try {
      const { re, im = re } = read(pieces.join(""), chosen);
      expect(re.length > 0 && im.length === re.length && [...re, ...im].every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems[0].places[0].line).toBeGreaterThan(0);
    }
  };
  fc.assert(fc.property(fc.array(piece, { maxLength: 14 }), options, holds), fuzzing(1000));
});
