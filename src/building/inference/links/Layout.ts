import { type EntityKey, groupBy, type RevisionKey, revisionKeyOf } from "../../../base/index.js";
import type { Box, FlowRole, Point } from "../../../model/index.js";
import { boxAt, boxIn, boxOfPoints, gapBetween, grownBox, pointIn } from "../../../model/index.js";
import type { OpenPort } from "../../FlowLinks.js";
import { shapeColumn } from "../../geometry.js";
import { outgoingIn } from "../../linkColumns.js";
import { boxSearch } from "./boxSearch.js";
import type { Joins, Survey } from "./Survey.js";

/** In metres: how far off its element a port may lie, and how far two drawings of one element may differ. */
const [PORT_REACH, TWIN_GAP] = [0.1, 0.005];
/** Of the smaller of two models. With more of it drawn in the other too, the two are versions of one. */
const MAX_TWIN_SHARE = 0.5;

export interface PlacedPort extends OpenPort {
  /** Undefined where the file's position cannot be believed. */
  position?: Point;
}

export interface PlacedElement {
  key: EntityKey;
  role: FlowRole;
  /** Of its body; without one, of its ports. */
  box: Box;
  hasBody: boolean;
  portCount: number;
  openPorts: PlacedPort[];
  /** The other revisions that draw it too. */
  twinsIn: Set<RevisionKey>;
}

const cornerOf = ({ box }: PlacedElement) => boxAt(box.slice(0, 3) as Point);

function areOneDrawing(a: PlacedElement, b: PlacedElement): boolean {
  const isComparable = a.hasBody ? b.hasBody : !b.hasBody && a.role === b.role && a.portCount === b.portCount;
  return (
    isComparable &&
    a.role.duty === b.role.duty &&
    a.box.every((value, side) => Math.abs(value - (b.box[side] as number)) <= TWIN_GAP) &&
    // With no body and one port, an element is a point, which it shares with the one that it is joined to.
    (a.hasBody || a.portCount > 1 || a.openPorts[0]?.direction === b.openPorts[0]?.direction)
  );
}

/** Where a project's services stand, in the project's axes. Of what one model draws twice, it holds one. */
export class Layout {
  readonly elements: PlacedElement[];
  private readonly versions = new Set<string>();

  constructor(
    all: PlacedElement[],
    private readonly areApart: BuildingsApart,
    joins: Joins,
  ) {
    const cornersIn = boxSearch(all, cornerOf);
    const repeats = new Set<PlacedElement>();
    // The one with the links is the real one.
    for (const element of all.toSorted((a, b) => joins.of(b.key).length - joins.of(a.key).length)) {
      if (repeats.has(element)) continue;
      for (const other of cornersIn(grownBox(cornerOf(element), TWIN_GAP))) {
        if (other === element || !areOneDrawing(element, other)) continue;
        if (revisionKeyOf(other.key) === revisionKeyOf(element.key)) repeats.add(other);
        else element.twinsIn.add(revisionKeyOf(other.key));
      }
    }
    this.elements = all.filter((element) => !repeats.has(element));
    for (const [revision, own] of groupBy(this.elements, ({ key }) => revisionKeyOf(key))) {
      const drawnIn = own.flatMap(({ twinsIn }) => [...twinsIn]);
      for (const [other, twins] of groupBy(drawnIn, (key) => key))
        if (twins.length > MAX_TWIN_SHARE * own.length)
          this.versions.add(`${revision} ${other}`).add(`${other} ${revision}`);
    }
  }

  /** What a model draws itself, it does not need from another. */
  mayJoin(a: PlacedElement, b: PlacedElement): boolean {
    const [first, second] = [revisionKeyOf(a.key), revisionKeyOf(b.key)];
    if (first === second) return a !== b;
    if (a.twinsIn.has(second) || b.twinsIn.has(first) || this.versions.has(`${first} ${second}`)) return false;
    return !this.areApart(a.key, b.key);
  }
}

/** Whether two elements are in different buildings, which may each be drawn at the origin. */
type BuildingsApart = (a: EntityKey, b: EntityKey) => boolean;

async function loadBuildingsApart({ view }: Survey): Promise<BuildingsApart> {
  const whereabouts = await view.whereabouts();
  const buildingOf = (key: EntityKey) => whereabouts.placeAt(key, "building");
  const withRooms = new Set(whereabouts.places.keysOfKind("SPACE").map(buildingOf));
  // Services models often give their building a name of their own, so only rooms prove it to be another.
  return (a, b) => {
    const [first, second] = [buildingOf(a), buildingOf(b)];
    return first !== second && [first, second].every((building) => building && withRooms.has(building));
  };
}

export async function loadLayout(survey: Survey): Promise<Layout> {
  const { reader, view, roleOf, joins } = survey;
  const [boxOf, originOf, portsOf] = await Promise.all([
    shapeColumn(reader, view.revisions, "boxes"),
    shapeColumn(reader, view.revisions, "origins"),
    outgoingIn(reader, view.revisions, "ports"),
  ]);
  const openPortsOf = groupBy(survey.openPorts, ({ element }) => element);

  /** Exporters leave ports at the origin, or all at their element's, or metres away. */
  function positionOf(port: EntityKey, element: EntityKey): Point | undefined {
    const [position, box] = [originOf(port), boxOf(element)];
    if (!position || position.every((value) => Math.abs(value) < 1e-6)) return undefined;
    const isThere = (other: Point | null) => other && gapBetween(boxAt(other), boxAt(position)) < 1e-5;
    if (portsOf(element).some((other) => other !== port && isThere(originOf(other)))) return undefined;
    return box && gapBetween(box, boxAt(position)) > PORT_REACH ? undefined : position;
  }

  const all = survey.elements.flatMap((key): PlacedElement[] => {
    const axes = view.axesOf(reader.revisionOf(key));
    const openPorts = (openPortsOf.get(key) ?? []).map((port) => {
      const position = positionOf(port.key, key);
      return { ...port, position: position && pointIn(axes, position) };
    });
    const [own, positions] = [boxOf(key), openPorts.flatMap(({ position }) => position ?? [])];
    if (!own && !positions.length) return [];
    const box = own ? boxIn(axes, own) : boxOfPoints(positions);
    return [
      { key, role: roleOf(key), box, hasBody: !!own, portCount: portsOf(key).length, openPorts, twinsIn: new Set() },
    ];
  });
  return new Layout(all, await loadBuildingsApart(survey), joins);
}
