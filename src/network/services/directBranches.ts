import { unique } from "../../base/index.js";
import { type FlowGraph, otherEnd } from "../graph/index.js";
import type { Directions } from "./Directions.js";
import { dutyInService, type NetworkFacts, type Service } from "./findServices.js";

/** A link that is the only way to a consumer, seen from the end that is nearer to the source. */
interface Branch {
  link: number;
  near: number;
}

/** All that hangs together without passing the source or a consumer, such as the supply side of a heating loop. */
interface Pipework {
  /** By node, consumers aside. */
  links: Map<number, number[]>;
  ends: Branch[];
  rootLinks: number;
}

/** Cuts back from the consumers, for as long as a node has one link left. What lies in a loop is never reached. */
function branchesOf(graph: FlowGraph, { links, ends }: Pipework, root: number): Branch[] {
  const branches = [...ends];
  const cut = new Set(ends.map(({ link }) => link));
  for (const { near } of branches) {
    const [link, another] = links.get(near)?.filter((each) => !cut.has(each)) ?? [];
    if (near === root || link === undefined || another !== undefined) continue;
    cut.add(link);
    branches.push({ link, near: otherEnd(graph, link, near) });
  }
  return branches;
}

/**
 * In a service with one source, a branch runs away from it on the supply side and towards it on the return side. The
 * side is known from the medium, or from the branches that are directed, or because nothing comes back.
 */
export function directBranches(
  facts: NetworkFacts,
  service: Service,
  index: number,
  root: number,
  directions: Directions,
): void {
  const { graph, roleOf, meaningOf } = facts;
  const linksOf = (node: number) => directions.linksOf(node).get(index) ?? [];
  const isConsumer = (node: number) => dutyInService(roleOf(node), service) === "consumer";
  const seen = new Set([root]);

  function pipeworkFrom(first: number): Pipework {
    const pipework: Pipework = { links: new Map(), ends: [], rootLinks: 0 };
    const waiting: Branch[] = [{ link: first, near: root }];
    for (const { link, near } of waiting) {
      const far = otherEnd(graph, link, near);
      if (far === root) pipework.rootLinks++;
      else if (isConsumer(far)) pipework.ends.push({ link, near });
      else if (!seen.has(far)) {
        seen.add(far);
        const links = linksOf(far);
        pipework.links.set(far, links);
        for (const next of links) waiting.push({ link: next, near: far });
      }
    }
    return pipework;
  }

  for (const first of linksOf(root)) {
    const pipework = pipeworkFrom(first);
    const branches = branchesOf(graph, pipework, root);
    const sideOf = (link: number) => ({ supply: 1, return: -1, none: 0 })[meaningOf(link)?.side ?? "none"];
    // A stated direction that goes against its medium shows the file to be unsound here.
    if (branches.some(({ link, near }) => directions.outOf(near, link) * sideOf(link) < 0)) continue;
    const known = unique(branches.map(({ link, near }) => directions.outOf(near, link) || sideOf(link))).filter(
      Boolean,
    );
    const nothingReturns = pipework.ends.every(({ link, near }) => linksOf(otherEnd(graph, link, near)).length === 1);
    // A tree of ducts may as well be an extract.
    const unstated = nothingReturns && service.carrier !== "DUCT" && roleOf(root).carrier !== "DUCT" ? 1 : 0;
    const common = pipework.rootLinks > 1 || known.length > 1 ? 0 : (known[0] ?? unstated);
    for (const { link, near } of branches)
      if (directions.outOf(near, link) === 0) directions.set(near, link, sideOf(link) || common);
  }
}
