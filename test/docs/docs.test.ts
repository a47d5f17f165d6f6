import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { blockReference } from "../../scripts/reference.ts";
import { ROOT, runJson } from "../support/cli.ts";
import { followPage } from "../support/pages.ts";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));

it("has a block reference that is up to date (npm run generate)", () => {
  expect(read("docs/blocks.md")).toBe(blockReference());
});

it("links only to files and headings that exist", () => {
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].map(([, to, heading]) => ({
      page,
      file: to ? join(dirname(page), to) : page,
      heading,
    })),
  );
  const anchorOf = (title) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d_ -]/gu, "")
      .replaceAll(" ", "-");
  const headings = (file) => [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) => anchorOf(title));
  const isBroken = ({ file, heading }) =>
    !existsSync(join(ROOT, file)) || (heading && !headings(file).includes(heading));
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter(isBroken)).toEqual([]);
});

describe("paths in the repository", () => {
  const SOURCES = ["blocks", "cli", "dsp", "host", "library", "report", "runtime", "test"];
  const FOLDERS = [...SOURCES, ".ci", "bench", "docs", "examples", "flowgraphs", "schemas", "scripts"];
  // A path may also start inside a source folder, as `link/system.ts` does, or with `src/`, which is always wrong.
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `/${folder}/${name}`),
  );

  /** The paths in prose, code spans and code blocks that do not exist. For a pattern, its folder must exist. */
  function missingPaths(text) {
    const words = text.replace(/\]\([^)]*\)/g, "]").match(/[\w.*<>{}$@:~/-]*\/[\w.*<>{}$/-]*/g) ?? [];
    const paths = words.map((word) => word.replace(/^\.\/|\.+$/g, ""));
    return paths.filter((path) => {
      if ([...FOLDERS, "src"].includes(path.split("/")[0])) {
        return !existsSync(join(ROOT, path.replace(/[^/]*[*<{$].*/, "")));
      }
      return /^\w[\w-]*\/[\w./-]+\.ts$/.test(path) && !files.some((file) => file.endsWith(`/${path}`));
    });
  }

  it("are told from other words with a slash", () => {
    const wrong = ["test/gone.test.ts", "src/dsp", "gone/run.ts", "flowgraphs/gone/*.yaml"];
    const right = "docs/afbm.md, `schemas/*.json`, support/cli.ts, Eb/N0, results/link and https://x.org/docs/y.";
    expect(missingPaths(`See \`${wrong.join("` or `")}\`, ${right}`)).toEqual(wrong);
  });

  it("exist wherever a page names them", () => {
    expect(pages.flatMap((page) => missingPaths(read(page)).map((path) => `${page}: ${path}`))).toEqual([]);
  });
});

describe("the examples", () => {
  it("of the tutorial do what it says", async () => {
    const { folder, results } = await followPage("docs/tutorial.md");
    const { ber_low, ber_high } = results("results/qpsk").points[0].results.errors;
    expect(ber_low < 6.004e-3 && 6.004e-3 < ber_high).toBe(true);
    expect(results("results/link").points).toHaveLength(12);
    expect(readFileSync(join(folder, "received.svg"))).toEqual(readFileSync(join(folder, "link.svg")));
  });

  it("of the page on a new waveform do what it says", async () => {
    const { results } = await followPage("docs/new-waveform.md");
    const [mine, pruned] = results("results/my_link").points.map((point) => point.results);
    expect(mine.errors.ber).toBeLessThan(pruned.errors.ber);
    expect(mine.peaks.mean_db - pruned.peaks.mean_db).toBeGreaterThan(1);
    expect(Math.abs(mine.spectrum.oobe_db - pruned.spectrum.oobe_db)).toBeLessThan(1);
    const { tables, figures } = results("results/compare");
    expect(tables[0].rows).toHaveLength(10);
    const [label, papr, , , efficiency, latency] = tables[0].rows.at(-1);
    expect([label, papr]).toEqual(["Spread", "not measured"]);
    expect(Number.parseInt(latency, 10)).toBeGreaterThan(1200);
    expect(Number(efficiency)).toBeCloseTo(1024 / 1280 / (128 / 256), 1);
    expect(figures.map(({ series }) => series.at(-1).run.split("_")[0])).toEqual(Array(8).fill("mine"));
  });

  it("of the README run", async () => {
    const { folder } = await followPage("README.md", { commands: false });
    const { points } = await runJson(folder, "link.yaml", "--frames", 20);
    expect(points[0].results.errors.ber).toBeGreaterThan(points.at(-1).results.errors.ber);
  });
});
