// What `from` and `to` mean. Only this file reads those parameters; the rest of the runtime reads what it gives.
import { needsSystem } from "../block/define.ts";
import type { FlatBlock } from "../block/flat.ts";
import { type GraphBlock, upstreamOf } from "../block/graph.ts";
import type { JsonObject } from "../block/json.ts";
import type { Problem } from "../block/problems.ts";
import { appliedMembers, roleFlaw } from "./roles.ts";

/** The linear system of a block, which is its owner. */
export interface Span<Member> {
  /** With `from` it lies before its owner, and is made of the very blocks that run. With `to`, of copies of those after. */
  side: Side;
  /** In signal order. */
  members: Member[];
  /** The member whose input is the system's. */
  start: Member;
}

type Side = "before" | "after";

export const PARAM = { before: "from", after: "to" } as const;

function sideOf(params: JsonObject): Side {
  return params.from === undefined ? "after" : "before";
}

function spanOf<Member>(side: Side, members: Member[]): Span<Member> {
  return { side, members, start: members[0] };
}

/** The system of a block in a sized graph, which records the members' names. */
export function recordedSpan({ params, system }: GraphBlock): Span<string> | undefined {
  return system && spanOf(sideOf(params), system);
}

/** The system that a block's `from` or `to` names. Undefined if it has none, or after an error. */
export function resolveSpan(
  block: FlatBlock,
  byName: ReadonlyMap<string, FlatBlock>,
  problems: Problem[],
): Span<FlatBlock> | undefined {
  const end = byName.get(block.systemEnd ?? "");
  if (!end || !block.params) return undefined;
  const side = sideOf(block.params);
  const named = `${PARAM[side]}: ${block.params[PARAM[side]]}`;
  const places = () => block.places(PARAM[side]);
  const members = membersBetween(block, end, side, byName);
  if (members === "broken") return undefined;
  if (members === "apart") {
    const message = `"${named}" names a block that is not ${side} ${block.name}`;
    problems.push({ message, fix: `name a block on the path ${side} it`, places: places() });
    return undefined;
  }
  const flaw = memberFlaw(block, members, side, named);
  if (flaw) problems.push({ ...flaw, places: places() });
  return flaw && !flaw.warning ? undefined : spanOf(side, members);
}

/**
 * The shape of a system: a chain along the inputs `in`, which `linearSystem` applies in turn. It is "broken" if a
 * connection on the way has an error, which has been reported already.
 */
function membersBetween(
  owner: FlatBlock,
  end: FlatBlock,
  side: Side,
  byName: ReadonlyMap<string, FlatBlock>,
): FlatBlock[] | "apart" | "broken" {
  const chain = side === "before" ? upstreamOf(owner, byName) : [end, ...upstreamOf(end, byName)];
  const length = side === "before" ? chain.indexOf(end) + 1 : chain.indexOf(owner);
  if (length > 0) return chain.slice(0, length).reverse();
  const first = chain.at(-1) ?? owner;
  return Object.hasOwn(first.definition.inputs, "in") && !byName.has(first.inputs.in?.block) ? "broken" : "apart";
}

/** Why these blocks make no system for the owner, or a doubtful one. `named` is its `from` or `to`, as written. */
function memberFlaw(
  owner: FlatBlock,
  members: FlatBlock[],
  side: Side,
  named: string,
): Omit<Problem, "places"> | undefined {
  const takesIn = (
    { name }: FlatBlock,
    flaw: string,
    fix = `name a block ${side === "before" ? "after" : "before"} ${name}`,
  ) => ({
    message: `"${named}" takes in ${name}, ${flaw}`,
    fix,
  });
  const applied = appliedMembers(owner, members);
  const nonlinear = applied.findLast(({ definition }) => !definition.linear);
  if (nonlinear) {
    const canEstimate = owner.definition.role === "detector" && nonlinear.definition.channel;
    const fix = canEstimate ? `connect an estimate of the channel to ${owner.name}.paths` : undefined;
    return takesIn(nonlinear, `and ${nonlinear.definition.name} is not a linear block`, fix);
  }
  const unfit = applied.find(
    ({ definition, params }) => definition.system && params && !needsSystem(definition, params),
  );
  if (unfit) {
    const fix = `give ${unfit.name} the parameter from, naming the first block of the transmitter`;
    return takesIn(unfit, 'which is linear only with a "from" of its own', fix);
  }
  const flaw = roleFlaw(owner, members, named);
  if (flaw || side === "before") return flaw;
  // A block that is not linear lies in no system itself, so its copies can look downstream in turn with no deeper nesting.
  const copiable = ({ params = {} }: FlatBlock) => !owner.definition.linear && sideOf(params) === "after";
  const nested = members.find((member) => member.definition.system && !copiable(member));
  if (nested) return takesIn(nested, "which has a linear system of its own");
  const channel = owner.definition.linear ? undefined : members.find(({ definition }) => definition.channel);
  const doubt = "which is no part of the transmitter: its copy has no noise and never fades anew";
  return channel && { ...takesIn(channel, doubt), warning: true };
}
