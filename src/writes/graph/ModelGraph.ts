import type { EntityKey } from "../../base/index.js";
import { allReady, batchesOf, entityKeyOf, isPresent, keyBeside, ordinalOf, unique } from "../../base/index.js";
import { fieldsOfNode, type Reader } from "../../building/index.js";
import { ASSET_FIELDS, EDITABLE_TEXTS, type MaterialLibrary } from "../../model/index.js";
import type { Entity, GraphEdge, GraphWriter, RecordName, Revision, WeighedRows } from "../../store/index.js";
import { SetNodes } from "./SetNodes.js";

/** A project at one commit, as far as the graph needs it. */
export interface GraphSide {
  reader: Reader;
  /** The elements that a person has moved out of their container. */
  left: ReadonlySet<EntityKey>;
}

type ModelSide = GraphSide & { revision: Revision };

/** `stated` is the same as `shown` unless an edit reaches it. */
interface Versions {
  shown: Entity;
  stated: Entity;
}

const ENTITIES_AT_ONCE = 2000;
const FILE_FIELDS = [...Object.values(EDITABLE_TEXTS), "ifcClass", "predefinedType", "off"] as const;

async function versionsAt({ reader }: GraphSide, keys: EntityKey[]): Promise<Versions[]> {
  const entities = await reader.passingEntities(keys);
  const stated = await allReady(entities.map((entity) => (entity.isEdited ? reader.statedEntity(entity.key) : entity)));
  reader.records.forget();
  return entities.map((shown, index) => ({ shown, stated: stated[index] as Entity }));
}

/** The file's sets that an edit has replaced. */
const replacedSetsOf = ({ shown, stated }: Versions) =>
  shown === stated ? [] : (stated.sets?.filter((name) => !shown.sets?.includes(name)) ?? []);

/** The file's values that edits replace. An empty list stands for null. */
function replacedFieldsOf({ shown, stated }: Versions): [string, unknown][] {
  if (shown === stated) return [];
  return [
    ...FILE_FIELDS.map((field) => [field, stated[field], shown[field]] as const),
    ...ASSET_FIELDS.map((field) => [field, stated.asset?.[field], shown.asset?.[field]] as const),
  ].flatMap(([field, was, is]): [string, unknown][] => (was === is ? [] : [[`file.${field}`, was ?? []]]));
}

/** The edges that follow from one entity's version. No other entity gives the same. */
function* edgesOfEntity(entity: Entity, { left }: GraphSide): Generator<GraphEdge> {
  const { key } = entity;
  const outward = [
    ["HAS_PART", entity.parts],
    ["HAS_PORT", entity.ports],
    ["HAS_HISTORY", entity.histories],
    ["SERVES", entity.serves],
    ["HAS_TYPE", entity.type === undefined ? undefined : [entity.type]],
    ["DECLARED_BY", entity.declaredBy === undefined ? undefined : [entity.declaredBy]],
    ["CONNECTED_TO", entity.connectedTo?.filter((other) => other > ordinalOf(key))],
  ] as const;
  for (const [type, ordinals = []] of outward)
    for (const ordinal of ordinals) yield { type, from: key, to: keyBeside(key, ordinal) };
  if (entity.container !== undefined && !left.has(key))
    yield { type: "CONTAINS", from: keyBeside(key, entity.container), to: key };
  for (const group of entity.groups ?? []) yield { type: "HAS_MEMBER", from: keyBeside(key, group), to: key };
}

/** Those that follow from a file's relationships, and not from one entity. */
async function edgesOfFile({ reader, revision }: ModelSide): Promise<GraphEdge[]> {
  const [links, related] = await Promise.all([
    reader.fileData(revision, "links"),
    reader.fileData(revision, "relatedEdges"),
  ]);
  const keyOf = (ordinal?: number) => entityKeyOf(revision.key, ordinal as number);
  const flows = links.direction.map((direction, index): GraphEdge => {
    const medium = links.medium[index];
    return {
      type: "FLOWS_TO",
      from: keyOf(links.from[index]),
      to: keyOf(links.to[index]),
      properties: isPresent(medium) ? { direction, medium } : { direction },
    };
  });
  return flows.concat(
    related.flatMap(([ifcClass, role, from, targets]) =>
      targets.map((to) => ({
        from: keyOf(from),
        to: keyOf(to),
        ...(role === null ? { type: "HOSTS" } : { type: "RELATES_TO", properties: { ifcClass, role } }),
      })),
    ),
  );
}

/** Writes the nodes and edges in which one model differs between two commits. */
export class ModelGraph {
  private readonly sets: SetNodes;
  private readonly kinds: object[] = [];
  private readonly kindIndexes = new Map<string, number>();

  constructor(
    private readonly writer: GraphWriter,
    private readonly before: ModelSide | undefined,
    private readonly after: ModelSide,
  ) {
    this.sets = new SetNodes(writer, after.reader, after.revision, !before);
  }

  /** `keys` are those that differ. On a retry, some of them may be written already. */
  async write(keys: EntityKey[], isRetry: boolean, progress: (count: number) => void): Promise<void> {
    const { writer, before, after } = this;
    const isNewFile = before?.revision.fileKey !== after.revision.fileKey;
    if (!keys.length && !isNewFile) return;
    const versionsIn = (side?: ModelSide) => side?.reader.columns.lookup(side.revision, "version");
    const [oldAt, newAt] = await Promise.all([versionsIn(before), versionsIn(after)]);
    const [wasThere, isThere] = [
      (key: EntityKey) => oldAt?.(ordinalOf(key)),
      (key: EntityKey) => newAt?.(ordinalOf(key)),
    ];
    const [oldEdges, edges]: [GraphEdge[], GraphEdge[]] = [[], []];
    const oldSets = new Set<string>();
    for (const batch of batchesOf(keys, ENTITIES_AT_ONCE)) {
      const [old, now] = await Promise.all([
        before ? versionsAt(before, batch.filter(wasThere)) : [],
        versionsAt(after, batch.filter(isThere)),
      ]);
      for (const { shown } of old) for (const edge of edgesOfEntity(shown, before as ModelSide)) oldEdges.push(edge);
      for (const { shown } of now) for (const edge of edgesOfEntity(shown, after)) edges.push(edge);
      for (const key of await this.sets.keysOf(
        old.flatMap((each) => [...(each.shown.sets ?? []), ...replacedSetsOf(each)]),
      ))
        oldSets.add(key);
      const gone = batch.filter((key) => !isThere(key) || (before && isRetry && !wasThere(key)));
      await writer.addEach("graph/remove-entities", gone, 10);
      await this.writeNodes(now, ({ shown }) => Boolean(wasThere(shown.key)));
      progress(batch.length);
    }
    const [oldOfFile, ofFile] = isNewFile
      ? await Promise.all([before ? edgesOfFile(before) : [], edgesOfFile(after)])
      : [[], []];
    if (before) await writer.replaceEdges(oldEdges.concat(oldOfFile), edges.concat(ofFile));
    else await writer.addEdges(edges.concat(ofFile));
    const unused = [...oldSets].filter((key) => !this.sets.isNeeded(key));
    await writer.addEach("graph/remove-unused-sets", unused, 10);
  }

  private async writeNodes(all: Versions[], isKnown: (versions: Versions) => boolean): Promise<void> {
    const { writer, kinds, sets } = this;
    const { reader, revision } = this.after;
    const library = await reader.fileData(revision, "library");
    await sets.write(all.flatMap((each) => [...(each.shown.sets ?? []), ...replacedSetsOf(each)]));
    const parameters = { kinds, revision: revision.key, prefix: `${revision.modelId}/` };
    const rowsOf = (some: Versions[]): WeighedRows => some.map((each) => [this.rowOf(each, library), 3]);
    const known = all.filter(isKnown);
    await writer.addRows("graph/add-entities", rowsOf(all.filter((each) => !isKnown(each))), parameters);
    await writer.addRows("graph/change-entities", rowsOf(known), parameters);
    const knownKeys = known.map(({ shown }) => shown.key);
    await writer.addEach("graph/remove-set-edges", knownKeys, 3);
    const edgesTo = (namesOf: (versions: Versions) => RecordName[] | undefined): WeighedRows =>
      all.flatMap((each): [unknown, number][] => {
        const names = namesOf(each) ?? [];
        return names.length ? [[[each.shown.key, unique(names.map((name) => sets.keyOf(name)))], names.length]] : [];
      });
    const shownSetsOf = ({ shown }: Versions) => shown.sets;
    await writer.addRows("graph/add-set-edges", edgesTo(shownSetsOf), { type: "HAS_PROPERTY_SET" });
    await writer.addRows("graph/add-set-edges", edgesTo(replacedSetsOf), { type: "HAS_FILE_SET" });
  }

  private rowOf(versions: Versions, library: MaterialLibrary): unknown[] {
    const { shown, stated } = versions;
    const { key, localId, globalId, kind, ifcClass, writtenClass, template } = shown;
    const replaced = replacedFieldsOf(versions);
    const isEdited = replaced.length > 0 || (shown !== stated && String(shown.sets) !== String(stated.sets));
    const signature = `${kind} ${ifcClass} ${writtenClass} ${template} ${isEdited}`;
    if (!this.kindIndexes.has(signature)) {
      const labels = [kind, ifcClass, ...(isEdited ? ["Edited"] : [])];
      this.kindIndexes.set(signature, this.kinds.push({ labels, ifcClass, writtenClass, template }) - 1);
    }
    const fields = Object.assign(fieldsOfNode(shown, library), Object.fromEntries(replaced));
    return [key, this.kindIndexes.get(signature), localId, globalId === localId ? null : globalId, fields];
  }
}
