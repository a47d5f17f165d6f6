import { needsSystem } from "../block/define.ts";
import type { Problem } from "../block/problems.ts";
import type { FlatBlock } from "./flat.ts";
import { appliedMembers, roleFlaw } from "./roles.ts";

interface Wired {
  name: string;
  inputs: Record<string, { block: string }>;
}

/** The blocks that lead to the input `in` of `block`, the nearest first. */
export function upstreamOf<T extends Wired>(block: Wired, byName: ReadonlyMap<string, T>): T[] {
  const found = new Set<T>();
  let next = byName.get(block.inputs.in?.block);
  for (; next && !found.has(next); next = byName.get(next.inputs.in?.block)) found.add(next);
  return [...found];
}

/** The blocks, in signal order, of the linear system that a block's `from` or `to` names. */
export function systemOf(
  block: FlatBlock,
  byName: ReadonlyMap<string, FlatBlock>,
  problems: Problem[],
): FlatBlock[] | undefined {
  const end = byName.get(block.systemEnd ?? "");
  if (!end || !block.params) return undefined;
  const param = block.params.from === undefined ? "to" : "from";
  const named = `${param}: ${block.params[param]}`;
  const refuse = (message: string, fix?: string) => void problems.push({ message, fix, places: block.places(param) });

  const chain = param === "from" ? upstreamOf(block, byName) : [end, ...upstreamOf(end, byName)];
  const index = chain.indexOf(param === "from" ? end : block);
  if (index < 0 || (param === "to" && index === 0)) {
    // A broken connection on the way has been reported already.
    const first = chain.at(-1) ?? block;
    if (Object.hasOwn(first.definition.inputs, "in") && !byName.has(first.inputs.in?.block)) return undefined;
    const side = param === "from" ? "before" : "after";
    return refuse(`"${named}" names a block that is not ${side} ${block.name}`, `name a block on the path ${side} it`);
  }
  const members = chain.slice(0, param === "from" ? index + 1 : index).reverse();
  const nonlinear = appliedMembers(block, members).findLast(({ definition }) => !definition.linear);
  if (nonlinear) {
    return refuse(
      `"${named}" takes in ${nonlinear.name}, and ${nonlinear.definition.name} is not a linear block`,
      block.definition.role === "detector" && nonlinear.definition.channel
        ? `connect an estimate of the channel to ${block.name}.paths`
        : `name a block ${param === "from" ? "after" : "before"} ${nonlinear.name}`,
    );
  }
  const unfit = appliedMembers(block, members).find(
    ({ definition, params }) => definition.system && params && !needsSystem(definition, params),
  );
  if (unfit) {
    return refuse(
      `"${named}" takes in ${unfit.name}, which is linear only with a "from" of its own`,
      `give ${unfit.name} the parameter from, naming the first block of the transmitter`,
    );
  }
  const flaw = roleFlaw(block, members, named);
  if (flaw) return refuse(flaw.message, flaw.fix);
  // A block that is not linear lies in no system itself, so its copies can look downstream in turn with no deeper nesting.
  const copiable = ({ params }: FlatBlock) => !block.definition.linear && params?.from === undefined;
  const nested = param === "to" && members.find((member) => member.definition.system && !copiable(member));
  if (nested) {
    return refuse(
      `"${named}" takes in ${nested.name}, which has a linear system of its own`,
      `name a block before ${nested.name}`,
    );
  }
  const channel = param === "to" && !block.definition.linear && members.find(({ definition }) => definition.channel);
  if (channel) {
    const message = `"${named}" takes in ${channel.name}, which is no part of the transmitter: its copy has no noise and never fades anew`;
    problems.push({ message, fix: `name a block before ${channel.name}`, places: block.places(param), warning: true });
  }
  return members;
}
