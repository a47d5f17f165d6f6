import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { expect, it, onTestFinished } from "vitest";
import { shipped } from "../host/package-files.ts";
import { browserBundle } from "./support/browser-bundle.ts";
import { runGraph } from "./support/graph.ts";
import { describeWith, findProgram } from "./support/optional.ts";

const LINK = `version: 1
variables: { snr_db: 0 }
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: afbm_tx, L: 32, P: 48, N: 64, K: 4 }
  channel: { type: dd_channel, paths: 3, max_delay: 4, max_doppler: 1, doppler_period: 64 }
  noise: { type: awgn, snr_db: $snr_db }
  detect: { type: lmmse, from: tx }
  demap: { type: qam_demap, order: 4 }
  errors: { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep: { snr_db: [0, 8] }
stop: { frames: 40 }
`;

/** A page gets shared memory, which the kernels use, only with these. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** Logarithms and powers can differ in their last digits from one version of V8 to another. Counts must not. */
const closeTo = (points) =>
  JSON.parse(JSON.stringify(points), (_, value) =>
    typeof value === "number" && !Number.isInteger(value) ? expect.closeTo(value, 9) : value,
  );

describeWith(findProgram(["chromium", "chromium-browser", "google-chrome"], "CHROMIUM"), "Chromium")(
  "the portable layers in a browser",
  (executablePath) => {
    it("give the points that Node gives, and a report", async () => {
      const { code } = await browserBundle();
      const server = createServer(({ url }, response) => {
        const [type, body] = url === "/bundle.js" ? ["text/javascript", code] : ["text/html", "<!doctype html>"];
        response.writeHead(200, { ...ISOLATION, "Content-Type": `${type}; charset=utf-8` }).end(body);
      }).listen(0, "127.0.0.1");
      onTestFinished(() => void server.close());
      await once(server, "listening");
      const browser = await chromium.launch({ executablePath });
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`);

      const files = Object.fromEntries(
        [...shipped()].map(([name, file]) => [`${name}.yaml`, readFileSync(file, "utf8")]),
      );
      const given = JSON.stringify({ ...files, "mine.yaml": LINK });
      // As text, since the test runner would rewrite an `import()` in a function.
      const { results, report } = await page.evaluate(
        `import("/bundle.js").then(({ runFiles }) => runFiles(${given}, "mine"))`,
      );

      const { points } = await runGraph(LINK);
      expect(points.map(({ results }) => results.errors.bit_errors > 0)).toEqual([true, true]);
      expect(results.points).toEqual(closeTo(points));
      expect(results.timing.kernels).toBe("simd");
      expect(report["report.html"]).toContain("<svg");
    });
  },
);
