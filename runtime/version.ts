import manifest from "../package.json" with { type: "json" };

export const PACKAGE_VERSION: string = manifest.version;

/** Logarithms and powers can differ in their last digit from one version to the next. */
export const NODE_VERSION: string | undefined = globalThis.process?.versions.node;
