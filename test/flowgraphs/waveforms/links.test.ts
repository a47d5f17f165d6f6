import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { nodeHost } from "../../../host/node-host.ts";
import { describeSubgraphs } from "../../../runtime/load/subgraphs.ts";
import { innerProduct, noise } from "../../dsp/dense.ts";
import { vectors } from "../../oracle/vectors.ts";
import { operatorOf, relativeError, runGraph, through, writeGraph } from "../../support/graph.ts";

const shipped = (name) => parse(nodeHost.readText(nodeHost.shipped().get(name)));
const subgraphs = describeSubgraphs(nodeHost);
const variablesOf = (name) => subgraphs.find((each) => each.name === name).variables;

const unit = (length, at) => new Float32Array(length).fill(1, at, at + 1);

describe("a receiver", () => {
  const atDefaults = vectors("waveforms").filter(({ name }) => name.endsWith("_rx"));

  test.each(atDefaults)("$name ignores a channel's tail", async ({ blocks, input, output }) => {
    const longer = Float32Array.from([...input, ...noise(2 * 301)]);
    expect(relativeError(await through(longer, blocks), output)).toBeLessThan(1e-5);
  });

  test.each(atDefaults)("$name has the variables of its transmitter", ({ name }) => {
    expect(variablesOf(name)).toEqual(variablesOf(name.replace("_rx", "_tx")));
  });

  test.each([
    "afdm",
    "afdm_oversampled",
    "ofdm",
    "dft_s_ofdm",
    "daft_s_afdm",
    "ocdm",
    "ocdm_oversampled",
    "otfs",
    "otfs_oversampled",
  ])("%s_rx gives the symbols back", async (name) => {
    const x = noise(2 * 512);
    expect(relativeError(await through(x, { tx: { type: `${name}_tx` }, rx: { type: `${name}_rx` } }), x)).toBeLessThan(
      1e-5,
    );
  });

  test.each(["afbm", "afbm_printed", "afbm_tuned", "fbmc", "pruned_dft_s_fbmc"])(
    "%s_rx has unit gain",
    async (name) => {
      const link = await operatorOf({ tx: { type: `${name}_tx` }, rx: { type: `${name}_rx` } }, 512);
      for (const at of [0, 63, 64, 127, 500, 1023]) expect(link.forward(unit(1024, at))[at]).toBeCloseTo(1, 5);
    },
  );
});

describe("compensation", () => {
  test("gives every symbol unit energy after a stage is added to afbm_tx", async () => {
    const edited = shipped("afbm_tx");
    edited.blocks.gain = { type: "multiply_const", value: [3, -4] };
    edited.blocks.tilt = { type: "daft", size: "$N", c1: 0.013 };
    edited.connections = [edited.connections[0].replace("-> ppn", "-> tilt -> gain -> ppn")];
    const tx = await operatorOf({ tx: { type: writeGraph(edited), L: 16, P: 20, N: 30, K: 2 } }, 16);
    for (let at = 0; at < 32; at += 2) {
      const burst = tx.forward(unit(32, at));
      expect(innerProduct(burst, burst)).toBeCloseTo(1, 5);
    }
  });

  test("is zero where nothing gets through at all", async () => {
    const chain = { b: { type: "compensate", size: 4, to: "mute" }, mute: { type: "multiply_const", value: 0 } };
    expect((await through(noise(8), chain)).map(Math.abs)).toEqual(new Float32Array(8));
  });
});

// From the dense model: sir_db(B^H B).
test.each([
  ["afbm", {}, 20.33],
  ["afbm", { filter: "phydyas" }, 14.67],
  ["afbm_printed", {}, 26.68],
  ["afbm", { c1_P: 6 / 384 }, 27.16],
  ["afbm_tuned", {}, 27.475],
  ["afbm", { P: 256 }, 29.5],
  ["pruned_dft_s_fbmc", {}, 28.65],
])("the SIR of %s with %j is %f dB", async (name, variables, wanted) => {
  const blocks = {
    zeros: { type: "null_source" },
    tx: { type: `${name}_tx`, ...variables },
    rx: { type: `${name}_rx`, ...variables },
    quality: { type: "sir", from: "tx" },
  };
  const { points } = await runGraph({ blocks }, { frames: 1 });
  expect(points[0].results.quality.sir_db).toBeCloseTo(wanted, 2);
});
