import { append, unique } from "../../base/index.js";
import { type FileEntity, type Findings, LIST_LINKS, labelOf, type RelatedAs } from "../../model/index.js";
import { link, type Statements } from "./readRelationships.js";

const byOrdinal = (a: FileEntity, b: FileEntity) => a.ordinal - b.ordinal;

export function isWithin(part: FileEntity, whole: FileEntity): boolean {
  for (let at: FileEntity | undefined = part; at; at = at.parent) if (at === whole) return true;
  return false;
}

/** Sets parents, parts, ports, templates and where everything is. */
export function resolveStructure(entities: FileEntity[], stated: Statements, findings: Findings): void {
  const topDown = buildTrees(entities, stated.wholes, findings);
  for (const entity of topDown) {
    const { parent } = entity;
    entity.template =
      entity.kind !== "ElementType" && parent !== undefined && (parent.kind === "ElementType" || parent.template);
    if (entity.kind === "Location") placeLocation(entity);
  }
  const settled = new Set<FileEntity>();
  for (const entity of entities) {
    if (entity.kind === "Element" || entity.kind === "OtherEntity") placeElement(entity, settled);
    else entity.container = undefined;
  }
  for (const entity of entities) {
    // A door's parent is not its wall, and an element that a storey aggregates is simply in that storey.
    if (entity.parent && (entity.parent.kind === "Location") !== (entity.kind === "Location") && entity.kind !== "Port")
      entity.parent = undefined;
    for (const list of LIST_LINKS) {
      const items = entity[list];
      if (items) entity[list] = items.length > 1 ? unique(items).sort(byOrdinal) : items.slice();
    }
    for (const kind in entity.related)
      entity.related[kind as RelatedAs] = unique(entity.related[kind as RelatedAs] ?? []);
  }
}

/** Walks down from the tops with a visited set, so that a loop loses one link and no subtree. Returns the entities, wholes first. */
function buildTrees(entities: FileEntity[], wholes: Map<FileEntity, FileEntity[]>, findings: Findings): FileEntity[] {
  const partsOf = new Map<FileEntity, FileEntity[]>();
  for (const entity of entities) for (const whole of wholes.get(entity) ?? []) append(partsOf, whole, entity);
  const order = entities.filter((entity) => !wholes.has(entity));
  const reached = new Uint8Array(entities.length);
  for (const top of order) reached[top.ordinal] = 1;
  let next = 0;
  const descend = () => {
    for (; next < order.length; next++) {
      const whole = order[next] as FileEntity;
      for (const part of partsOf.get(whole) ?? []) {
        if (!reached[part.ordinal]) {
          reached[part.ordinal] = 1;
          part.parent = whole;
          order.push(part);
        } else if (isWithin(whole, part)) {
          findings.add(
            "CYCLE",
            `${labelOf(part)} is part of itself by way of ${labelOf(whole)}; that link was left out.`,
            part,
          );
          continue;
        }
        if (part.kind === "Port") link(whole, "ports", part);
        else if (whole.kind !== "Location" || part.kind === "Location") link(whole, "parts", part);
      }
    }
  };
  descend();
  // What is left hangs on a loop. One that is contained somewhere makes the best top.
  const stranded = entities.filter((entity) => !reached[entity.ordinal]);
  for (const entity of [...stranded.filter(({ container }) => container), ...stranded]) {
    if (reached[entity.ordinal]) continue;
    let top = entity;
    for (const seen = new Set<FileEntity>(); !seen.has(top); top = wholes.get(top)?.[0] as FileEntity) seen.add(top);
    reached[top.ordinal] = 1;
    order.push(top);
    descend();
  }
  return order;
}

function inherit(entity: FileEntity, place: FileEntity | undefined): void {
  entity.space = place?.space;
  entity.storey = place?.storey;
  entity.building = place?.building;
  entity.site = place?.site;
}

/** A location is its own nearest space, storey, building or site. */
function placeLocation(location: FileEntity): void {
  for (let at: FileEntity | undefined = location; at; at = at.parent) {
    if (at.locationKind === "SPACE") location.space ??= at;
    if (at.locationKind === "STOREY") location.storey ??= at;
    if (at.locationKind === "BUILDING") location.building ??= at;
    if (at.locationKind === "SITE") location.site ??= at;
  }
}

/** Its own container, else its parent's, else its host's: a door is where its wall is, and an actuator where its valve is. */
function placeElement(entity: FileEntity, settled: Set<FileEntity>): void {
  const climbed: FileEntity[] = [];
  let at: FileEntity | undefined = entity;
  for (; at && at.kind !== "Location" && !at.container && !settled.has(at); at = at.parent ?? at.host) {
    settled.add(at);
    climbed.push(at);
  }
  const container = at?.kind === "Location" ? at : at?.container;
  for (const between of climbed) {
    between.container = container;
    between.inheritsContainer = between.parent !== undefined && between.parent.kind !== "Location";
  }
  inherit(entity, entity.container);
}
