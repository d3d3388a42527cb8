import { groupBy, unique } from "../../base/index.js";
import { positionsAt } from "../graph/index.js";
import { areAlike } from "../services/index.js";
import type { Members } from "./Members.js";

/** `close` and `enclosed` are nodes, in ascending order. */
export interface Enclosure {
  close: number[];
  enclosed: number[];
  /** Those of both that the steps cut off. A pump that is shut in by its valves keeps its power. */
  members: Set<number>;
}

export interface EnclosureRules {
  /** Whether a member can be shut or switched off. */
  isolates(member: number): boolean;
  /** Whether something beyond the model may still feed it, or it is a source itself. */
  isFedOtherwise(member: number): boolean;
  /** By link: 1 for those that are not followed. */
  closedLinks?: Uint8Array;
}

/**
 * The nearest isolator on every way out, whatever the direction of the flow, and all within them. Every service of the starts is
 * followed, and from there no way leads into another carrier.
 */
export function enclose(members: Members, starts: readonly number[], rules: EnclosureRules): Enclosure {
  const { neighbours, incident } = members.graph;
  const neighboursOf = (member: number) =>
    positionsAt(members.graph, member).flatMap((at) =>
      rules.closedLinks?.[incident[at] as number] ? [] : (neighbours[at] as number),
    );
  const openAt = (node: number) => members.of(node).filter((member) => neighboursOf(member).length);
  const likeOf = (member: number) =>
    openAt(members.nodeOf(member)).filter((other) => areAlike(members.carrierOf(member), members.carrierOf(other)));

  const inside = new Set(starts.flatMap(openAt));
  const stops = new Set<number>();
  for (const member of inside) {
    for (const next of neighboursOf(member)) {
      if (inside.has(next) || stops.has(next)) continue;
      for (const each of likeOf(next)) (rules.isolates(next) ? stops : inside).add(each);
    }
  }

  // A valve with the enclosed part on both sides shuts nothing off.
  const isIdle = (sides: number[]) =>
    sides.flatMap(neighboursOf).length > 1 &&
    sides.every((side) => !rules.isFedOtherwise(side) && neighboursOf(side).every((other) => inside.has(other)));
  const byNode = groupBy(stops, (member) => members.nodeOf(member));
  const close = [...byNode].flatMap(([node, sides]) => (isIdle(sides) ? [] : node));
  const all = new Set([...inside, ...stops]);
  const isClosed = new Set(close);
  const enclosed = unique([...starts, ...[...all].map((member) => members.nodeOf(member))]).filter(
    (node) => !isClosed.has(node),
  );
  return { close: close.sort((a, b) => a - b), enclosed: enclosed.sort((a, b) => a - b), members: all };
}
