import { needsSystem } from "../../block/define.ts";
import type { FlatBlock } from "../../block/flat.ts";
import { suggest } from "../../suggest.ts";
import { fail, show } from "../reporting.ts";
import { mainPort, type Parts } from "./part.ts";

/** The block that `from` or `to` names, among the parts of the flowgraph that `block` is in. */
export function systemEndOf({ definition, params, places }: FlatBlock, parts: Parts): string | undefined {
  if (!params || !needsSystem(definition, params)) return undefined;
  const declared = ["from", "to"].filter((key) => Object.hasOwn(definition.params, key));
  const [key, extra] = declared.filter((each) => params[each] !== undefined);
  if (extra) fail(places(extra), `${definition.name} takes "from" or "to", but not both`, "remove one of them");
  if (!key) {
    const fix = "name the block at the far end of its linear system";
    fail(places(), `${definition.name} needs the parameter ${declared.map(show).join(" or ")}`, fix);
  }
  const name = String(params[key]);
  if (!parts.has(name)) fail(places(key), `unknown block ${show(name)}`, suggest(name, parts.keys(), "blocks"));
  const part = parts.get(name);
  if (!part) return undefined;
  const side = key === "from" ? "inputs" : "outputs";
  const port = mainPort(part, side);
  if (port === undefined) {
    const message = `a linear system cannot ${key === "from" ? "start" : "end"} at "${name}", which has no main ${side.slice(0, -1)}`;
    fail(places(key), message, `name the ${key === "from" ? "first" : "last"} linear block of the path`);
  }
  if (key === "to") return part.outputs.get(port)?.block;
  const targets = part.inputs.get(port) ?? [];
  if (targets.length > 1) {
    fail(places(key), `a linear system cannot start at "${name}", whose input feeds ${targets.length} blocks`);
  }
  return targets[0]?.block.name;
}
