import { entityKeyOf, hashOfText, once, ordinalOf, type Progress } from "../../base/index.js";
import type { CellRowOfEntity, LayerStore, Reader } from "../../building/index.js";
import { CellMaker, cellsDiffering, Layer, LayerBuilder, tableToText, withLayer } from "../../building/index.js";
import { type FileEntity, isNormallyOff, LIST_LINKS, type PropertySet, SINGLE_LINKS } from "../../model/index.js";
import type { Database, EntityVersion, NamedBytes, RecordName, Revision } from "../../store/index.js";
import { BlockWriter, PackWriter, randomName } from "../../store/index.js";
import type { NumberedModel } from "./numberModel.js";

/** The file that a model had last, to which the next one's table adds only what differs. */
export interface PreviousFile {
  revision: Revision;
  /** False once it has been pruned. */
  hasLibrary: boolean;
  /** False if of its columns only the ids are of use, as when another reader made them. */
  hasCells: boolean;
}

/** `entity` and its `text` lack the sets. */
interface NextVersion {
  stated: FileEntity;
  entity: EntityVersion;
  text: string;
  hash: string;
}

const ENTITIES_AT_ONCE = 2000;
/** A page's entities lie in as many packs as it has rows, so those are kept small enough to need no unpacking. */
const ENTITY_PACK_LENGTH = 1800;
/** These rest on more than the entity's own record, so an old version does not tell what they were. */
const ALWAYS_WRITTEN = ["version", "hash", "search", "digest"];

/** Writes the versions and the columns of a file. An entity that is as it was costs its hash, and nothing else. */
export class FileTableWriter {
  private readonly blocks: BlockWriter;
  private readonly fullPacks: NamedBytes[] = [];
  /** Entities are often read without their sets, so each has packs of its own. */
  private readonly packs: Record<"entities" | "sets", PackWriter>;
  private readonly layers = new Map<string, LayerBuilder>();
  private readonly cells: CellMaker;
  /** Of the sets that the present batch has met first. */
  private readonly setTexts = new Map<PropertySet, string>();
  private readonly hashOfSet = once((set: PropertySet) => {
    const text = JSON.stringify(set);
    this.setTexts.set(set, text);
    return hashOfText(text);
  });
  private readonly setNames = new Map<string, RecordName>();
  private blockCount = 0;

  constructor(
    database: Database,
    private readonly reader: Reader,
    private readonly prefix: string,
    private readonly model: Pick<NumberedModel, "entities" | "ids" | "ranks" | "library">,
    private readonly previous: PreviousFile | undefined,
  ) {
    this.blocks = new BlockWriter(database);
    const packsOf = (letter: string, length?: number) =>
      new PackWriter(prefix + letter, (pack) => this.fullPacks.push(pack), length);
    this.packs = { entities: packsOf("e", ENTITY_PACK_LENGTH), sets: packsOf("s") };
    this.cells = new CellMaker(model.ids, model.library);
  }

  /** Gives the block of the table. */
  async write(progress: Progress): Promise<string> {
    const { ids, entities } = this.model;
    const old = this.previous?.hasCells ? this.previous.revision : undefined;
    const oldHashes = old ? await this.reader.columns.stated(old, "hash") : [];
    const byOrdinal = new Array<FileEntity | undefined>(ids.length);
    for (const entity of entities) byOrdinal[entity.ordinal] = entity;
    for (let ordinal = this.previous?.revision.size ?? 0; ordinal < ids.length; ordinal++)
      this.addCell("id", ordinal, ids[ordinal]);

    let changed: [ordinal: number, next?: NextVersion][] = [];
    for (const [ordinal, entity] of byOrdinal.entries()) {
      const next = entity && this.nextVersionOf(entity);
      if ((next?.hash ?? null) !== (oldHashes[ordinal] ?? null)) changed.push([ordinal, next]);
      else this.setTexts.clear();
      if (changed.length < ENTITIES_AT_ONCE && ordinal < ids.length - 1) continue;
      const oldRows = await this.oldRowsOf(changed.flatMap(([each]) => (oldHashes[each] ? each : [])));
      for (const [each, next] of changed) this.addEntity(each, oldRows.get(each), next);
      for (const pack of this.fullPacks.splice(0)) await this.blocks.add(pack);
      changed = [];
      this.setTexts.clear();
      progress(ordinal / ids.length);
    }
    return this.writeTable();
  }

  private nextVersionOf(stated: FileEntity): NextVersion {
    const entity = versionOf(stated, this.model);
    const text = JSON.stringify(entity);
    const hash = hashOfText(`${text} ${stated.sets.map(this.hashOfSet)} ${JSON.stringify(stated.type?.name)}`);
    return { stated, entity, text, hash };
  }

  /** Also learns the names of their sets, which the new versions may share. */
  private async oldRowsOf(ordinals: number[]): Promise<Map<number, CellRowOfEntity>> {
    const { reader } = this;
    const rows = new Map<number, CellRowOfEntity>();
    if (!ordinals.length || !this.previous) return rows;
    const { key } = reader.asStated(this.previous.revision);
    const entities = await reader.passingEntities(ordinals.map((ordinal) => entityKeyOf(key, ordinal)));
    const allSets = await Promise.all(entities.map((entity) => reader.setsOf(entity)));
    for (const [index, entity] of entities.entries()) {
      const sets = allSets[index] as PropertySet[];
      for (const [position, set] of sets.entries())
        this.setNames.set(this.hashOfSet(set), entity.sets?.[position] as RecordName);
      const row = this.cells.cellsOf({ entity, sets, typeName: undefined });
      for (const column of ALWAYS_WRITTEN) row.set(column, null);
      rows.set(ordinalOf(entity.key), row);
    }
    reader.records.forget();
    return rows;
  }

  private addEntity(ordinal: number, old: CellRowOfEntity = new Map(), next?: NextVersion): void {
    let row: CellRowOfEntity = new Map();
    if (next) {
      const [{ entity, text, hash }, { sets, type }] = [next, next.stated];
      const names = JSON.stringify(sets.map((set) => this.nameOfSet(set)));
      const version = this.packs.entities.add(sets.length ? `${text.slice(0, -1)},"sets":${names}}` : text);
      row = this.cells.cellsOf({ entity, sets, typeName: type?.name }).set("version", version).set("hash", hash);
    }
    for (const [column, cell] of cellsDiffering(old, row)) this.addCell(column, ordinal, cell);
  }

  private nameOfSet(set: PropertySet): RecordName {
    const hash = this.hashOfSet(set);
    const name = this.setNames.get(hash) ?? this.packs.sets.add(this.setTexts.get(set) ?? JSON.stringify(set));
    this.setNames.set(hash, name);
    return name;
  }

  private addCell(column: string, ordinal: number, cell: unknown): void {
    let layer = this.layers.get(column);
    if (!layer) {
      layer = new LayerBuilder();
      this.layers.set(column, layer);
    }
    layer.add(ordinal, cell);
  }

  private async addBlock(text: string): Promise<string> {
    const name = `${this.prefix}.${this.blockCount++}`;
    await this.blocks.add([name, text]);
    return name;
  }

  private async writeTable(): Promise<string> {
    const { previous, reader } = this;
    for (const packs of Object.values(this.packs)) packs.finish();
    for (const pack of this.fullPacks.splice(0)) await this.blocks.add(pack);
    const old = previous ? [...(await reader.columns.fileTable(previous.revision))] : [];
    const table = new Map(old.filter(([column]) => previous?.hasCells || column === "id"));
    const store: LayerStore = {
      read: async (block) => Layer.parse(await reader.columns.text(block)),
      write: (layer) => this.addBlock(String(layer)),
    };
    const stamp = randomName();
    for (const [column, builder] of this.layers) {
      this.layers.delete(column);
      const layers = await withLayer(table.get(column)?.layers ?? [], builder.build(), store);
      if (layers.length) table.set(column, { stamp, layers });
      else table.delete(column);
    }
    const block = await this.addBlock(tableToText(table));
    await this.blocks.finish();
    return block;
  }
}

/** Without its sets. Lists of links are in order of id. */
function versionOf(entity: FileEntity, { ids, ranks }: Pick<NumberedModel, "ids" | "ranks">): EntityVersion {
  const inOrder = (others: FileEntity[]) =>
    others.map(({ ordinal }) => ordinal).sort((a, b) => (ranks[a] as number) - (ranks[b] as number));
  const version: EntityVersion = {
    localId: ids[entity.ordinal] as string,
    kind: entity.kind,
    globalId: entity.globalId,
    ifcClass: entity.ifcClass,
    writtenClass: entity.writtenClass,
    template: entity.template,
    name: entity.name,
    description: entity.description,
    tag: entity.tag,
    longName: entity.longName,
    predefinedType: entity.predefinedType,
    attributes: entity.attributes,
    siAttributes: entity.siAttributes,
    locationKind: entity.locationKind,
    flowDirection: entity.flowDirection,
    systemType: entity.systemType,
    material: entity.material,
    classifications: entity.classifications,
    documents: entity.documents,
    asset: entity.asset,
    off: isNormallyOff(entity, entity.sets) || undefined,
  };
  for (const link of SINGLE_LINKS) if (entity[link]) version[link] = entity[link].ordinal;
  for (const link of LIST_LINKS) if (entity[link]) version[link] = inOrder(entity[link]);
  if (entity.related)
    version.related = Object.fromEntries(
      Object.entries(entity.related).map(([kind, others]) => [kind, inOrder(others)]),
    );
  if (entity.parts?.some(({ kind }) => kind !== "Element")) version.otherParts = true;
  if (entity.inheritsContainer) version.inheritsContainer = true;
  return version;
}
