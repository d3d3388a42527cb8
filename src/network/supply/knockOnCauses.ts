import { groupBy } from "../../base/index.js";
import { Reach, type SupplyState, wayOfReach } from "./SupplyState.js";

/**
 * By member: the pump, fan or plant, as a node, whose stopping took its service. One that the failure cuts off directly has no
 * entry. Of several that lie in its way, the lowest counts.
 */
export function knockOnCauses(state: SupplyState): Map<number, number> {
  const { members, needs } = state.supply;
  const causes = new Map<number, number>();

  function causeOf(stopped: number): number | undefined {
    if (!state.supply.onlyRenames(stopped)) return members.nodeOf(stopped);
    const feed = needs
      .get(stopped)
      ?.flat()
      .find((member) => !state.isServed(member));
    return causes.get(feed ?? -1);
  }

  for (const { stopped, lost } of state.rounds.slice(1)) {
    const open = new Set(lost);
    function blame(member: number, on: number): void {
      const cause = open.delete(member) ? causeOf(on) : undefined;
      if (cause !== undefined) causes.set(member, cause);
    }
    for (const reach of [Reach.SUPPLIED, Reach.DRAINED]) {
      const seen = new Set<number>();
      for (const start of stopped) {
        const queue = [start];
        for (const member of queue) {
          blame(member, start);
          for (const next of members.neighboursOf(member, wayOfReach(reach)))
            if (!seen.has(next) && !state.has(next, reach) && seen.add(next)) queue.push(next);
        }
      }
    }
    // The rest is in a loop that stands still.
    const byService = groupBy(stopped, (member) => members.serviceOf(member));
    for (const member of open) blame(member, byService.get(members.serviceOf(member))?.[0] as number);
  }
  return causes;
}
