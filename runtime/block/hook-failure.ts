import type { JsonObject } from "./json.ts";
import { InputError } from "./problems.ts";

/** A definition failed to answer a question about a block. Whoever knows the block can give its name and line. */
export class HookFailure extends InputError {
  readonly type: string;
  readonly params: JsonObject;
  readonly what: string;

  constructor(type: string, params: JsonObject, what: string) {
    super(`a block of the type ${type} ${what}`);
    this.type = type;
    this.params = params;
    this.what = what;
  }
}
