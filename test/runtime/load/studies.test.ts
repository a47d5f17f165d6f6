import { describe, expect, test } from "vitest";
import { errorsOf, load } from "./fixture.ts";

const LINK = `version: 1
variables: { snr: 0, L: 4 }
blocks:
  a: { type: source }
  tx: { type: wave, L: $L }
  noise: { type: gain, factor: $snr }
  errors: { type: ber }
  peaks: { type: papr }
connections: [a -> tx -> noise -> errors.received, a -> errors.sent, tx -> peaks]
sweep: { snr: [0, 10, 20] }
stop: { frame_errors: 10 }
`;
const files = { "link.yaml": LINK };

/** `rest` starts on line 7. */
const study = (rest = "") => `version: 1
variables: { top: 15 }
runs:
  curve: { flowgraph: link.yaml, label: "Up to \${top} dB", sweep: { snr: [5, $top] } }
  one: { flowgraph: link.yaml, set: { snr: $top - 3 }, stop: { frames: 2 } }

${rest}`;
const table = (cell) => study(`tables:\n  - name: t\n    columns: [x]\n    rows:\n      - - >-\n          ${cell}`);

test("runs set, sweep and stop in their own way", async () => {
  expect(await load(study(), { files })).toMatchObject({
    study: true,
    runs: [
      { name: "curve", label: "Up to 15 dB", sweep: { snr: [5, 15] }, axis: "snr", stop: { frame_errors: 10 } },
      { name: "one", label: "one", sweep: { snr: [12] }, stop: { frames: 2 } },
    ],
  });
});

test("a setting reaches the study and every run that has the variable", async () => {
  const sweeps = async (set) => (await load(study(), { files, set })).runs.map(({ sweep }) => sweep.snr);
  expect(await sweeps({ top: 30 })).toEqual([[5, 30], [27]]);
  expect(await sweeps({ snr: 1 })).toEqual([[1], [1]]);
  expect(await errorsOf(study(), { files, set: { tpo: 1 } })).toMatchObject([
    { at: "--set tpo", fix: 'did you mean "top"?' },
  ]);
});

test("an error in a run starts at the study's line", async () => {
  expect(await errorsOf(study().replace("snr: $top - 3", "L: 9"), { files })).toMatchObject([
    { at: "main.yaml:5:42 link.yaml:5:24 wave.yaml:5:16" },
  ]);
});

test("figures take every run by default, and keep their text", async () => {
  const { figures } = await load(
    study(`figures:
  - { name: all, kind: BER, caption: "$L$ is 4", x: { max: $top } }
  - { name: some, kind: papr, series: [one, { run: curve, block: peaks }] }`),
    { files },
  );
  expect(figures).toEqual([
    { name: "all", kind: "ber", caption: "$L$ is 4", x: { max: 15 }, series: [{ run: "curve" }, { run: "one" }] },
    { name: "some", kind: "papr", series: [{ run: "one" }, { run: "curve", block: "peaks" }] },
  ]);
});

test.each([
  ["{ name: f, kind: ber, series: [curv] }", "7:42", 'unknown run "curv"'],
  ["{ name: f, kind: ber, series: [{ run: one, block: peaks }] }", "7:61", 'no ber block "peaks"'],
  ["{ name: f, kind: flowgraph, series: [{ run: one, block: rx }] }", "7:67", 'no subgraph "rx"'],
  ["{ name: f, kind: psd }", "7:28", "no run has a psd block"],
  ["{ name: f, kind: curve }", "7:11", 'needs the key "field"'],
  ["{ name: a/b, kind: ber }", "7:19", "not a valid name"],
  ["{ name: f, kind: ber }, { name: F, kind: ber }", "7:43", "used twice"],
])("the figure %s is refused", async (figure, at, message) => {
  expect(await errorsOf(study(`figures: [${figure}]`), { files })).toMatchObject([
    { at: `main.yaml:${at}`, message: expect.stringContaining(message) },
  ]);
});

describe("cells", () => {
  const point = (run, snr, results) => ({ run, variables: { snr }, frames: 1, stopped_by: "frames", results });
  const points = [
    point("curve", 5, {}),
    point("curve", 15, { errors: { ber: 0.003124 }, peaks: { db_at: { "1e-3": 11.28 } } }),
    point("one", 12, { errors: { ber: 0 }, peaks: { db_at: { "1e-3": 9.1, "1e-5": null }, db: [3, 7] } }),
  ];

  test.each([
    [`\${fixed(at(curve, "snr", top).peaks.db_at["1e-3"] - one.peaks.db_at["1e-3"], 1)} dB`, "2.2 dB"],
    [`\${scientific(at(curve, "snr", 15).errors.ber)}`, "3.12e-3"],
    [`\${one.peaks.db[1] > 5 ? "holds" : "fails"} for $$\${$top}`, "holds for $15"],
    [`\${at(curve, "snr", 5).errors.ber} here`, "not measured"],
    [`\${at(curve, "snr", 6).errors.ber}`, "not measured"],
    [`\${fixed(one.peaks.db_at["1e-4"], 1)}`, "not measured"],
    [`\${fixed(one.peaks.db_at["1e-5"], 1)}`, "not measured"],
    [`\${log10(one.errors.ber)}`, "undefined: log10(0) is not a finite number"],
  ])("%s reads %s", async (cell, text) => {
    const { tables } = await load(table(cell), { files });
    expect(tables(points)).toEqual([{ name: "t", columns: ["x"], rows: [[text]] }]);
  });

  test.each([
    [`\${oen.errors.ber}`, 'did you mean "one"?'],
    [`\${one.erors.ber}`, 'did you mean "errors"?'],
    [`\${at(curve, "snt", 5).errors.ber}`, 'did you mean "snr"?'],
    [`\${curve.errors.ber}`, 'pick one, as in at(curve, "snr", 5)'],
    [`\${fixd(1, 2)}`, 'did you mean "fixed"?'],
  ])("%s is refused before the run", async (cell, fix) => {
    expect(await errorsOf(table(cell), { files })).toMatchObject([{ fix }]);
  });

  test("the point that is suggested keeps what the cell has picked", async () => {
    const text = table(`\${at(curve, "snr", 15).errors.ber}`).replace("[5, $top] }", "[5, $top], mode: [1, 2] }");
    const link = LINK.replace(/variables: \{/, "$& mode: 1,");
    const errors = await errorsOf(text, { files: { "link.yaml": link } });
    expect(errors).toMatchObject([{ fix: 'pick one, as in at(curve, "snr", 15, "mode", 1)' }]);
  });

  test("a field that the block does not list gives a warning", async () => {
    expect((await load(table(`\${one.errors.bre}`), { files })).warnings).toMatchObject([
      { fix: 'did you mean "ber"?' },
    ]);
  });

  test("a row must fill the columns", async () => {
    expect(await errorsOf(study("tables: [{ name: t, columns: [x], rows: [[a, b]] }]"), { files })).toMatchObject([
      { at: "main.yaml:7:42", message: expect.stringContaining("2 cells") },
    ]);
  });
});

describe("runs that are left out, and repeated rows", () => {
  const optional = (when = "$extra != null", item = "{ r: extra }") => `version: 1
variables: { extra: null }
runs:
  one: { flowgraph: link.yaml, label: First, set: { snr: 1 } }
  extra: { when: ${when}, flowgraph: link.yaml, label: "At \${extra}", set: { snr: $extra } }
figures:
  - { name: both, kind: ber, series: [one, extra] }
  - { name: alone, kind: ber, series: [extra] }
tables:
  - name: t
    columns: [run, ber]
    rows:
      - { for: [{ r: one }, ${item}], cells: ["\${label(r)}", "\${r.errors.ber}"] }
      - [gap, "\${extra.errors.ber - one.errors.ber}"]
`;
  const points = [
    { run: "one", variables: { snr: 1 }, results: { errors: { ber: 0.25 } } },
    { run: "extra", variables: { snr: 7 }, results: { errors: { ber: 0.75 } } },
  ];

  test("a false when takes the run's series, figures and rows with it", async () => {
    const { runs, figures, tables } = await load(optional(), { files });
    expect(runs).toMatchObject([{ name: "one" }]);
    expect(figures).toMatchObject([{ name: "both", series: [{ run: "one" }] }]);
    expect(tables(points)[0].rows).toEqual([["First", "0.25"]]);
  });

  test("a true one keeps them", async () => {
    const { figures, tables } = await load(optional(), { files, set: { extra: 7 } });
    expect(figures.map(({ series }) => series.length)).toEqual([2, 1]);
    expect(tables(points)[0].rows).toEqual([
      ["First", "0.25"],
      ["At 7", "0.75"],
      ["gap", "0.5"],
    ]);
  });

  test.each([
    [optional("1 + 1"), "when must be true or false, not 2"],
    [optional(undefined, "{ r: exta }"), 'unknown run "exta"'],
    [optional().replace("label(r)", "label(3)"), "label takes a run"],
    [optional().replace("label: First", "when: false"), "false for every run"],
  ])("mistake %# is named", async (text, message) => {
    expect(await errorsOf(text, { files })).toMatchObject([{ message: expect.stringContaining(message) }]);
  });
});

describe("for", () => {
  const listed = (rest = "") => `version: 1
variables:
  cases: [{ name: a, title: First, level: 7 }, { name: b, title: Second }]
runs:
  - for: $cases
    \${name}: { flowgraph: link.yaml, label: $title, set: { snr: $level } }
    \${name}_\${snr}: { for: { snr: 1:2 }, flowgraph: link.yaml, set: { snr: $snr * 10 } }
${rest}`;

  test("makes runs in the order of the items, and a name that an item lacks sets nothing", async () => {
    const { runs } = await load(listed(), { files });
    expect(runs.map(({ name, label, sweep }) => [name, label, sweep.snr])).toEqual([
      ["a", "First", [7]],
      ["a_1", "a_1", [10]],
      ["a_2", "a_2", [20]],
      ["b", "Second", [0, 10, 20]],
      ["b_1", "b_1", [10]],
      ["b_2", "b_2", [20]],
    ]);
  });

  test("repeats figures and series", async () => {
    const text = listed(`figures:
  - for: { n: [1, 2] }
    name: ber_\${n}
    kind: ber
    series: [a, { for: $cases, run: "\${name}_\${n}", label: "\${title} $$\${n}" }]`);
    expect((await load(text, { files })).figures).toMatchObject(
      [1, 2].map((n) => ({
        name: `ber_${n}`,
        series: [{ run: "a" }, { run: `a_${n}`, label: `First $${n}` }, { run: `b_${n}`, label: `Second $${n}` }],
      })),
    );
  });

  test("repeats tables, rows, columns and cells, over every combination", async () => {
    const text = listed(`tables:
  - for: { scale: [1, 10] }
    name: times_\${scale}
    columns: [Run, { for: &fields { field: [ber, fer] }, cells: $field }]
    rows:
      - for: [[{ n: 2 }, { n: 1 }], $cases, { run: "\${name}_\${n}" }]
        cells: [$run, { for: *fields, cells: "\${scale * run.errors[field]}" }]`);
    const points = ["a_1", "a_2", "b_1"].map((run, i) => ({
      run,
      variables: { snr: 10 * run.at(-1) },
      results: { errors: { ber: i, fer: 5 } },
    }));
    const [, table] = (await load(text, { files })).tables(points);
    expect(table).toEqual({
      name: "times_10",
      columns: ["Run", "ber", "fer"],
      rows: [
        ["a_2", "10", "50"],
        ["b_2", "not measured", "not measured"],
        ["a_1", "0", "50"],
        ["b_1", "20", "50"],
      ],
    });
  });

  test.each([
    [listed().replace(/\S+_\S+snr./, "same"), 'two runs are called "same"'],
    [listed().replace("name}:", "nam}:"), 'unknown variable "nam"'],
    [listed().replace("for: $cases", "for: [a, b]"), 'an item of "for" must be a mapping'],
    [listed().replace("for: $cases", "for: []"), "the study has no runs"],
    [listed().replace("- for", "  for"), '"for" cannot stand directly under "runs"'],
    [listed("figures: [{ for: { i: 1:400, j: 1:400 }, name: f, kind: ber }]"), "over the limit of 100000 copies"],
  ])("mistake %# is named", async (text, message) => {
    expect(await errorsOf(text, { files })).toMatchObject([{ message: expect.stringContaining(message) }]);
  });
});

test("a block that is disabled at every point leaves its series out and its cells unmeasured", async () => {
  const off = { "link.yaml": LINK.replace("type: papr", "type: papr, enabled: false") };
  const text = `${table(`\${one.peaks.mean_db}`)}
figures:
  - { name: named, kind: curve, field: x, series: [{ run: one, block: peaks }, { run: one, block: errors }] }
  - { name: all, kind: papr }`;
  const { figures, tables, warnings } = await load(text, { files: off });
  expect(figures).toMatchObject([{ name: "named", series: [{ block: "errors" }] }]);
  expect(warnings).toMatchObject([{ message: "no run has a papr block to draw (disabled or bypassed: peaks)" }]);
  expect(tables([{ run: "one", variables: { snr: 12 }, results: {} }])[0].rows).toEqual([["not measured"]]);
});
