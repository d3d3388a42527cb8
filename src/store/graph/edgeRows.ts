import { type FileEntity, type FileModel, sidesOf } from "../../model/index.js";

export interface EdgeKind {
  type: string;
  properties: Record<string, string>;
}

/** Relationships that the edges of an entity's links already show. */
const SHOWN = /^IfcRel(Aggregates|Nests|DefinesBy|ContainedIn|ConnectsPort|AssignsToGroup|ServicesBuildings)/;
const HOSTING = ["IfcRelVoidsElement", "IfcRelFillsElement"];
const MAX_TARGETS = 1000;

/** Rows for entities/write-edges: an entity, those that it leads to, and the index of the edges' kind in `kinds`. */
export function* edgeRows(model: FileModel, kinds: EdgeKind[]): Generator<[row: unknown[], weight: number]> {
  const known = new Map<string, number>();
  function kindOf(type: string, properties: Record<string, string> = {}): number {
    const signature = [type, ...Object.values(properties)].join("\n");
    const index = known.get(signature) ?? kinds.push({ type, properties }) - 1;
    known.set(signature, index);
    return index;
  }
  function* edges(from: FileEntity, to: FileEntity[], kind: number): Generator<[unknown[], number]> {
    for (let at = 0; at < to.length; at += MAX_TARGETS) {
      const targets = to.slice(at, at + MAX_TARGETS).map(({ ordinal }) => ordinal);
      yield [[from.ordinal, targets, kind], targets.length];
    }
  }
  const outward = [
    ["parts", kindOf("HAS_PART")],
    ["ports", kindOf("HAS_PORT")],
    ["histories", kindOf("HAS_HISTORY")],
    ["serves", kindOf("SERVES")],
  ] as const;
  const [typed, declared, contains, member, connected] = [
    "HAS_TYPE",
    "DECLARED_BY",
    "CONTAINS",
    "HAS_MEMBER",
    "CONNECTED_TO",
  ].map((type) => kindOf(type)) as [number, number, number, number, number];
  for (const entity of model.entities) {
    for (const [link, kind] of outward) if (entity[link]) yield* edges(entity, entity[link], kind);
    if (entity.type) yield* edges(entity, [entity.type], typed);
    if (entity.declaredBy) yield* edges(entity, [entity.declaredBy], declared);
    if (entity.container) yield* edges(entity.container, [entity], contains);
    for (const group of entity.groups ?? []) yield* edges(group, [entity], member);
    if (entity.connectedTo)
      yield* edges(
        entity,
        entity.connectedTo.filter(({ ordinal }) => ordinal > entity.ordinal),
        connected,
      );
  }
  for (const { from, to, direction, medium } of model.flowLinks) {
    yield* edges(from, [to], kindOf("FLOWS_TO", medium === null ? { direction } : { direction, medium }));
  }
  for (const relationship of model.relationships) {
    const { ifcClass } = relationship;
    if (SHOWN.test(ifcClass)) continue;
    const roles = sidesOf(relationship);
    const relating = roles.find(([role]) => role.startsWith("Relating")) ?? roles[0];
    for (const [role, related] of roles.filter((other) => other !== relating)) {
      const kind = HOSTING.includes(ifcClass) ? kindOf("HOSTS") : kindOf("RELATES_TO", { ifcClass, role });
      for (const from of relating?.[1] ?? [])
        if (!related.every((to) => to.histories?.includes(from))) yield* edges(from, related, kind);
    }
  }
}
