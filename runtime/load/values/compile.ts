// In dist/, this is asked only for the schemas that the build has not compiled already.
import { Ajv, type Options, type ValidateFunction } from "ajv";

export const AJV_OPTIONS: Options = {
  allErrors: true,
  ownProperties: true,
  strict: false,
  strictNumbers: true,
  multipleOfPrecision: 9,
  // The rest only saves start-up time.
  meta: false,
  validateSchema: false,
  validateFormats: false,
  messages: false,
  code: { optimize: false },
};

let ajv: Ajv | undefined;

export function compileSchema(schema: object): ValidateFunction {
  ajv ??= new Ajv(AJV_OPTIONS);
  return ajv.compile(schema);
}
