import { build } from "esbuild";
import { ROOT } from "./cli.ts";

/** Fails if anything that the entry leads to needs Node. */
export async function browserBundle() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["test/support/portable.ts"],
    platform: "browser",
    format: "esm",
    bundle: true,
    write: false,
    metafile: true,
    logLevel: "silent",
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}
