import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { compileSchema } from "../../runtime/load/values/compile.ts";
import { validatorsModule } from "../../scripts/bundle/validators.ts";

it("has precompiled validators that find what ajv finds", () => {
  const precompiled = {};
  const load = createRequire(import.meta.url);
  new Function("exports", "require", validatorsModule())(precompiled, load);
  const values = [-1, 0, 0.5, 3, 1e9, Number.NaN, "", "cf32", true, null, [], [1, 2], [{ delay: -1 }], {}];
  for (const { params } of BUILT_IN.values()) {
    const validators = [precompiled.compileSchema, compileSchema].map((compile) => compile({ properties: params }));
    for (const value of values) {
      const given = Object.fromEntries(Object.keys(params).map((name) => [name, value]));
      const [ours, theirs] = validators.map((validate) => [validate(given), validate.errors]);
      expect(ours).toEqual(theirs);
    }
  }
});
