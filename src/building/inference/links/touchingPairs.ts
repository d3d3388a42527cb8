import { type EntityKey, entityKeyOf, groupBy, once, revisionKeyOf } from "../../../base/index.js";
import type { Axes, Body, FlowRole, PlacedBody } from "../../../model/index.js";
import {
  areAtOdds,
  areInContact,
  boxAt,
  boxesMeet,
  endsInBox,
  endsOn,
  gapBetween,
  grownBox,
  isConduit,
  isPassage,
  meaningOfMedium,
  pointAt,
  pointIn,
  SAME_AXES,
  surfacesOf,
} from "../../../model/index.js";
import { acrossRevisions, type ByKey } from "../../byKey.js";
import { pairName } from "../../FlowLinks.js";
import { bodiesIn } from "../../geometry.js";
import { boxSearch } from "./boxSearch.js";
import type { Layout, PlacedElement } from "./Layout.js";
import type { Survey } from "./Survey.js";

/** In metres: between two bodies, and between a port and the body that it may lead to. */
export const TOUCH_GAP = 0.002;
const PORT_GAP = 0.02;
/** A box that meets more than this many others belongs to nothing that is joined by touch. */
const MAX_NEIGHBOURS = 500;

export type Touch = [a: PlacedElement, b: PlacedElement];

/** The loose port of one element that leads into another's box. */
export const portTowards = ({ joins }: Survey, { openPorts }: PlacedElement, other: PlacedElement) =>
  openPorts.find(
    ({ key, position }) => position && !joins.isUsed(key) && gapBetween(boxAt(position), other.box) <= PORT_GAP,
  );

/** Whether its ports leave out a link that it is likely to have, and do not say where. */
function lacksPorts({ joins }: Survey, { key, role, openPorts }: PlacedElement): boolean {
  const loose = openPorts.filter((port) => !joins.isUsed(port.key));
  if (loose.some(({ position }) => !position)) return true;
  return joins.of(key).length + loose.length < (role.duty === "consumer" && role.carrier === "CABLE" ? 1 : 2);
}

/** Whether two elements of these kinds are joined when they touch. Outlets side by side are not, nor a light on a tray. */
function fitTogether(a: FlowRole, b: FlowRole): boolean {
  if (a.isTray || b.isTray) return a.isTray === b.isTray;
  if (a.carrier === "CABLE" || b.carrier === "CABLE") return a.carrier === b.carrier && (isConduit(a) || isConduit(b));
  if (!isConduit(a) && !isConduit(b))
    return (isPassage(a.duty) || isPassage(b.duty)) && (!a.carrier || !b.carrier || a.carrier === b.carrier);
  const [conduit, other] = isConduit(a) ? [a, b] : [b, a];
  if (!conduit.carrier || !other.carrier || conduit.carrier === other.carrier) return true;
  // A coil or an air handler takes pipes as well as ducts, and a boiler has a flue.
  return other.duty === "plant" || other.duty === "converter" || (other.duty === "inline" && other.takesPipes === true);
}

/** Pipes cross each other, and pass equipment, by mistakes of drawing. Only where one ends is it joined. */
function meetAtAnEnd([a, b]: Touch, first: PlacedBody, second: PlacedBody): boolean {
  if (a.role.duty === "segment" && b.role.duty === "segment")
    return (
      areInContact(first, second, TOUCH_GAP) && (endsOn(first, second, TOUCH_GAP) || endsOn(second, first, TOUCH_GAP))
    );
  if (b.role.duty === "segment") return meetAtAnEnd([b, a], second, first);
  // A valve is often set on a pipe that is not cut for it.
  const needsEnd = a.role.duty === "segment" && !isPassage(b.role.duty);
  return (!needsEnd || endsInBox(first, grownBox(b.box, TOUCH_GAP))) && areInContact(first, second, TOUCH_GAP);
}

/** A valve with no ports that holds another's loose port sits in that opening, whose rim it need not touch. */
const sitsOnPort = (device: PlacedElement, { openPorts }: PlacedElement): boolean =>
  device.role.duty === "inline" &&
  !device.portCount &&
  openPorts.some(({ position }) => position && boxesMeet(grownBox(device.box, TOUCH_GAP), boxAt(position)));

async function loadBodies({ reader, view }: Survey, wanted: Set<EntityKey>): Promise<Map<EntityKey, Body>> {
  const found = new Map<EntityKey, Body>();
  const revisions = new Set([...wanted].map(revisionKeyOf));
  for (const revision of view.revisions.filter(({ key }) => revisions.has(key)))
    for await (const bodies of bodiesIn(reader, revision, ["services"]))
      for (const [ordinal, body] of bodies) {
        const key = entityKeyOf(revision.key, ordinal);
        if (wanted.has(key)) found.set(key, body);
      }
  return found;
}

function candidatesOf(survey: Survey, layout: Layout, doubted: Set<string>, groupsOf: ByKey<EntityKey[]>): Touch[] {
  const { joins, mediaOf } = survey;
  const drawn = layout.elements.filter(
    ({ key, hasBody, role, portCount }) => hasBody && (role.duty !== "proxy" || portCount || mediaOf(key).length),
  );
  const lacking = new Set(drawn.filter((element) => lacksPorts(survey, element)));
  const seeking = drawn.filter((each) => lacking.has(each) || each.openPorts.some(({ key }) => !joins.isUsed(key)));
  if (!seeking.length) return [];
  const meaningOf = once(meaningOfMedium);
  function carryAlike(a: PlacedElement, b: PlacedElement): boolean {
    if (!isConduit(a.role) || !isConduit(b.role)) return true;
    // Cables run in bundles, so two are joined only within one circuit.
    if (a.role.carrier === "CABLE" && !a.role.isTray)
      return groupsOf(a.key).some((key) => groupsOf(b.key).includes(key));
    const [ours, theirs] = [mediaOf(a.key).map(meaningOf), mediaOf(b.key).map(meaningOf)];
    return !ours.length || !theirs.length || ours.some((x) => theirs.some((y) => !areAtOdds(x, y)));
  }
  const elementsIn = boxSearch(drawn, ({ box }) => box);
  const pairs = new Map<string, Touch>();
  for (const one of seeking) {
    const near = elementsIn(grownBox(one.box, TOUCH_GAP));
    for (const other of near.length > MAX_NEIGHBOURS ? [] : near) {
      if (!fitTogether(one.role, other.role) || !layout.mayJoin(one, other) || joins.has(one.key, other.key)) continue;
      const pair = pairName(one.key, other.key);
      if (pairs.has(pair) || doubted.has(pair) || !carryAlike(one, other)) continue;
      if (lacking.has(one) || portTowards(survey, one, other)) pairs.set(pair, [one, other]);
    }
  }
  return [...pairs.values()];
}

function placedBodyOf({ box }: PlacedElement, body: Body, axes: Axes): PlacedBody {
  const surfaces = surfacesOf(body);
  if (axes !== SAME_AXES)
    for (const surface of surfaces)
      for (let vertex = 0; 3 * vertex < surface.points.length; vertex++)
        surface.points.set(pointIn(axes, pointAt(surface, vertex)), 3 * vertex);
  return { box, surfaces };
}

/** The elements whose bodies meet, where ports do not tell. */
export async function touchingPairs(survey: Survey, layout: Layout, doubted: Set<string>): Promise<Touch[]> {
  const { reader, view } = survey;
  const groupsOf = await acrossRevisions(view.revisions, async (revision) => {
    const groups = await reader.columns.get(revision, "groups");
    const parents = await reader.columns.get(revision, "parent");
    // Cables of no system and no whole count as of one, which the revision's first key stands for.
    return (ordinal) =>
      (groups[ordinal] ?? [Math.max(0, parents[ordinal] as number)]).map((group) => entityKeyOf(revision.key, group));
  });
  const candidates = candidatesOf(survey, layout, doubted, groupsOf);
  const bodies = await loadBodies(survey, new Set(candidates.flat().map(({ key }) => key)));
  const placed = (element: PlacedElement) =>
    placedBodyOf(element, bodies.get(element.key) ?? [], view.axesOf(reader.revisionOf(element.key)));
  return [...groupBy(candidates, ([one]) => one)].flatMap(([one, pairs]) => {
    const first = placed(one);
    return pairs.filter(
      (pair) => sitsOnPort(...pair) || sitsOnPort(pair[1], one) || meetAtAnEnd(pair, first, placed(pair[1])),
    );
  });
}
