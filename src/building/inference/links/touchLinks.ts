import { append } from "../../../base/index.js";
import { boxesMeet, commonBox, grownBox, isPassage } from "../../../model/index.js";
import { type FlowLink, pairName } from "../../FlowLinks.js";
import type { PlacedElement } from "./Layout.js";
import type { Survey } from "./Survey.js";
import { linksByWayOf, type Splitting } from "./statedJoins.js";
import { portTowards, type Touch } from "./touchingPairs.js";

/** In metres: how near to a joint something must be to sit on it. */
const JOINT_REACH = 0.01;

/** Of three that all touch at one joint, the highest is in the middle. */
const rankOf = ({ role: { duty } }: PlacedElement) =>
  duty === "segment" ? 0 : duty === "fitting" ? 1 : isPassage(duty) ? 2 : -1;

function sitsBetween(middle: PlacedElement, a: PlacedElement, b: PlacedElement): boolean {
  const [first, second] = [grownBox(a.box, JOINT_REACH), grownBox(b.box, JOINT_REACH)];
  if (!boxesMeet(first, second) || !boxesMeet(middle.box, commonBox(first, second))) return false;
  if (rankOf(middle) > Math.max(rankOf(a), rankOf(b))) return true;
  // A nipple between two fittings is so short that they touch across it.
  return rankOf(middle) === 0 && rankOf(a) !== 0 && rankOf(b) !== 0;
}

/** Turns touching bodies into links. They give no direction. */
export function touchLinksOf(survey: Survey, touches: Touch[], known: FlowLink[]): Splitting {
  const { joins } = survey;
  const touching = new Map<PlacedElement, PlacedElement[]>();
  for (const [a, b] of touches) {
    append(touching, a, b);
    append(touching, b, a);
  }
  const found: Splitting = { links: [], splits: [] };
  const add = (link: FlowLink) => {
    joins.add(link);
    found.links.push(link);
  };

  // A valve with no ports on a joint that the file states belongs in the line.
  const inLine = new Set<PlacedElement>();
  let byPair: Map<string, FlowLink> | undefined;
  for (const [middle, around] of touching) {
    if (rankOf(middle) !== 2 || joins.of(middle.key).length) continue;
    byPair ??= new Map(known.map((link) => [pairName(link.from, link.to), link]));
    const joints = around.flatMap((a, index) =>
      around.slice(index + 1).flatMap((b) => (sitsBetween(middle, a, b) && byPair?.get(pairName(a.key, b.key))) || []),
    );
    const [joint] = joints;
    if (!joint || joints.length > 1) continue;
    linksByWayOf(middle.key, joint, "GEOMETRY").forEach(add);
    found.splits.push([joint.from, joint.to, middle.key]);
    byPair.delete(pairName(joint.from, joint.to));
    inLine.add(middle);
  }

  const meets = (middle: PlacedElement, end: PlacedElement) => touching.get(middle)?.includes(end) === true;
  const isJoinedVia = (a: PlacedElement, b: PlacedElement) =>
    touching
      .get(a)
      ?.some(
        (middle) => middle !== b && (meets(middle, b) || joins.has(middle.key, b.key)) && sitsBetween(middle, a, b),
      );
  const isShortCut = ([a, b]: Touch) =>
    joins.of(a.key).some((middle) => joins.has(middle, b.key)) || isJoinedVia(a, b) || isJoinedVia(b, a);
  for (const [a, b] of touches.filter((pair) => !pair.some((each) => inLine.has(each)) && !isShortCut(pair))) {
    if (joins.has(a.key, b.key)) continue;
    const [fromPort, toPort] = [portTowards(survey, a, b)?.key, portTowards(survey, b, a)?.key];
    add({ from: a.key, to: b.key, fromPort, toPort, direction: "UNDIRECTED", medium: null, basis: "GEOMETRY" });
  }
  return found;
}
