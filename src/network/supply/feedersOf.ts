import { unique } from "../../base/index.js";
import { isConduit, isPlantRole } from "../../model/index.js";
import { IN, OUT } from "../graph/index.js";
import { type SupplyGraph, Trait } from "./SupplyGraph.js";

/** The plant, pumps, fans and boards that feed some members of one service, as nodes, nearest first. What is off counts too. */
export function feedersOf(supply: SupplyGraph, users: readonly number[]): number[] {
  const { members } = supply;
  const { roots, sinks, pumps, collects } = supply.endsOf(users[0] as number);
  // An extract is served by the fan that it leads to.
  const [origins, towards, away] = collects ? [sinks, OUT, IN] : [roots, IN, OUT];
  const isOrigin = new Set(origins);
  const depths = new Map(origins.map((origin) => [origin, 0]));
  for (const [member, depth] of depths)
    for (const next of members.neighboursOf(member, away)) if (!depths.has(next)) depths.set(next, depth + 1);

  /** Where the way of a link is not known, only the end that is nearer to a source feeds the other. */
  const leadsUp = (member: number, next: number) =>
    !members.neighboursOf(member, away).includes(next) || (depths.get(next) ?? Infinity) < (depths.get(member) ?? 0);

  /** Of those equally near, the lowest id comes first. */
  function upstream(mayStep: (member: number, next: number) => boolean): number[] {
    const steps = new Map(users.map((user) => [user, 0]));
    for (const [member, count] of steps)
      for (const next of isOrigin.has(member) ? [] : members.neighboursOf(member, towards))
        if (!steps.has(next) && mayStep(member, next)) steps.set(next, count + 1);
    return [...steps]
      .sort(([a, x], [b, y]) => x - y || members.nodeOf(a) - members.nodeOf(b))
      .map(([member]) => member);
  }

  const isFeeder = (member: number) => {
    const duty = members.dutyOf(member);
    if (supply.is(member, Trait.USES) || duty === "vessel" || isConduit({ duty })) return false;
    // Revit writes a board as a protective device.
    const isBoard = members.carrierOf(member) === "CABLE" && members.neighboursOf(member, OUT).length > 2;
    return duty === "relay" || isPlantRole({ duty }) || isOrigin.has(member) || isBoard;
  };
  const feeders = [...upstream(leadsUp), ...upstream(() => true).filter((member) => isOrigin.has(member))];
  // A loop's pump may stand on the return.
  const onReturn = feeders.some((member) => supply.is(member, Trait.CIRCULATES)) ? [] : pumps;
  return unique([...feeders, ...onReturn].filter(isFeeder).map((member) => members.nodeOf(member)));
}
