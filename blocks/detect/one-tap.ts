import { defineBlock } from "../../runtime/block/define.ts";
import { reviewEachSymbol } from "../measure/system/probe.ts";
import { DETECTOR, ESTIMATE, FROM, WITH_ESTIMATE } from "./detector.ts";
import { inspectFactors, oneTapEqualiser } from "./one-tap-equaliser.ts";

export const oneTap = defineBlock({
  name: "one_tap",
  summary: "Divides each subcarrier by its own gain: the classical equaliser of OFDM and FBMC.",
  help: `\`x̂[i] = y[i] / A[i,i]\`, where A is the system that \`from\` names, through the receiver, with this frame's channel.
Whatever lies off the diagonal stays, as interference. \`variance\` is that interference plus the noise, over \`|A[i,i]|²\`.
An MMSE tap gives the same estimate once its bias is removed. A symbol whose gain is 0 gives 0.

If the input has more items than there are symbols, the system is cut as \`A = B S\` at its first wire of that size, and
\`x̂ = S^H (y / diag B)\`. So for FBMC-OQAM it takes the place of \`oqam_unstagger\`, and divides before it takes the real part.

Symbols that lie far apart are probed together, as many as keeps the taps' error near -40 dB or less, and 30 dB below
the interference; near -70 dB where the system is cut.

${WITH_ESTIMATE}`,
  params: {
    from: FROM,
    exact: { type: "boolean", default: false, description: "Probe every symbol by itself, which is slower." },
  },
  ...DETECTOR,
  inputs: { in: "complex", ...ESTIMATE },
  review({ from, exact }, { system, upstream }) {
    if (!system) return [];
    const { input, output } = system;
    const members = upstream.slice(0, upstream.findLastIndex(({ name }) => `/${name}/`.includes(`/${from}/`)) + 1);
    // The nearest come first. Behind the widest wire, which carries the received samples, lies the transmitter.
    const sizes = members.map(({ outputs }) => outputs.out?.items ?? 0);
    const transmitter = sizes.slice(sizes.lastIndexOf(Math.max(...sizes)) + 1);
    const fits = input.items === output.items || (input.items < output.items && transmitter.includes(output.items));
    return [
      ...(exact ? reviewEachSymbol({ system }, "exact") : []),
      input.type !== "complex" && {
        param: "from",
        message: `the system from "${from}" must start at complex symbols, but its input is ${input.type}`,
        fix: "name the block that follows qam_map",
      },
      !fits && {
        param: "from",
        message: `one tap needs an item for each subcarrier, but the system from "${from}" turns ${input.items} items into ${output.items}`,
        fix: "connect this block behind the receiver's FFT, where each item is a subcarrier",
      },
    ];
  },
  inspect: (_, { system, memory }) => inspectFactors(memory, system),
  create({ exact }, { system, memory }) {
    const equalise = oneTapEqualiser(memory, system, exact);
    return { work: ({ in: y }, { out, variance }) => equalise(out as Float32Array, variance, y) };
  },
});
