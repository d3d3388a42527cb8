// Writes what the building shows of an entity, where that is not what its file states.

import { type EntityKey, hashOfText, keyBeside, once, unique } from "../../base/index.js";
import type { ByKey, CellRowOfEntity, EditedCopy, ProjectView, Reader, ShownEntity } from "../../building/index.js";
import {
  acrossRevisions,
  CellMaker,
  cellsDiffering,
  cellsIn,
  editNamesIn,
  editsMadeOn,
  editsOn,
  emptyCellOf,
  incoming,
  mapInBatches,
  shownEntities,
} from "../../building/index.js";
import { AssetReader } from "../../model/index.js";
import type { Entity, Project, RecordName, Revision } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";

/** Some entities, with all that show something of theirs: a type's occurrences, and the copies of each. */
export async function reachOf(state: ProjectView, keys: Iterable<EntityKey>): Promise<EntityKey[]> {
  const { reader, project } = state;
  const [classOf, copiesOf] = await Promise.all([cellsIn(reader, project.revisions, "class"), state.copies()]);
  const reached = new Set<EntityKey>();
  for (const key of keys) {
    // The cells of a deleted model stay as they are, and are worked out again when it comes back.
    if (classOf(key) === undefined) continue;
    const occurrences = classOf(key)?.kind === "ElementType" ? await incoming(reader, key, "type") : [];
    for (const each of [key, ...occurrences]) for (const copy of copiesOf(each)) reached.add(copy);
  }
  return [...reached];
}

type Restated = ShownEntity & { copy: EditedCopy };

/** Works out the versions of some things, as a draft stands. */
class Restater {
  private readonly reader: Reader;
  private readonly project: Project;
  /** By the hash of their text. The occurrences of an edited type mostly get the same set. */
  private readonly setNames = new Map<string, RecordName>();

  constructor(
    private readonly draft: CommitDraft,
    state: ProjectView,
    private readonly isStated: ByKey<unknown>,
    /** The version that no file states, as the last commit left it. */
    private readonly ownVersionOf: ByKey<RecordName | undefined>,
  ) {
    [this.reader, this.project] = [state.reader, state.project];
  }

  private readonly toolsFor = once(async (revision: Revision) => {
    const { reader } = this;
    const [ids, library, { contacts }] = await Promise.all([
      reader.columns.get(revision, "id"),
      reader.fileData(revision, "library"),
      reader.fileData(revision, "handover"),
    ]);
    return { cells: new CellMaker(ids, library), assets: new AssetReader(revision.version, contacts) };
  });

  private readonly typeWith = once(async (key: EntityKey) => {
    const [entity, edits] = [await this.reader.statedEntity(key), await editsMadeOn(this.reader, this.project, key)];
    const renaming = edits.findLast(({ path }) => path === "Name");
    const shownName = renaming ? ((renaming.value as string | null) ?? undefined) : entity.name;
    return { entity, edits, shownName, sets: edits.length ? await this.reader.setsOf(entity) : [] };
  });

  /** Given all copies of one thing. */
  async restate(keys: readonly EntityKey[]): Promise<void> {
    const { reader } = this;
    if (!this.isStated(keys[0] as EntityKey)) return this.write(keys[0] as EntityKey);
    const own = await editsOn(reader, keys[0] as EntityKey);
    const copies = await Promise.all(
      keys.map(async (key) => {
        const [entity, revision] = [await reader.statedEntity(key), reader.revisionOf(key)];
        const type = entity.type === undefined ? undefined : await this.typeWith(keyBeside(key, entity.type));
        const [sets, { cells, assets }] = await Promise.all([reader.setsOf(entity), this.toolsFor(revision)]);
        const editedType = type?.edits.length ? type : undefined;
        const copy: EditedCopy = { entity, sets, own, assets, version: revision.version, type: editedType };
        return { copy, cells, typeNames: [type?.entity.name, type?.shownName] };
      }),
    );
    const all = shownEntities(copies.map(({ copy }) => copy));
    for (const [index, { copy, cells, typeNames }] of copies.entries()) {
      const { entity, sets, room } = all[index] as ShownEntity;
      // A filter for the class that the file wrote must not find an entity that a person gave another.
      const compared = entity.ifcClass === copy.entity.ifcClass ? entity : { ...entity, writtenClass: entity.ifcClass };
      const differing = cellsDiffering(
        cells.cellsOf({ ...copy, typeName: typeNames[0] }),
        cells.cellsOf({ entity: compared, sets, typeName: typeNames[1] }),
      );
      if (room !== undefined) differing.set("room", room);
      const overrides = Object.fromEntries([...differing].map(([name, cell]) => [name, cell ?? emptyCellOf(name)]));
      const isEdited = copy.own.length || copy.type ? (true as const) : undefined;
      const shown = isEdited || differing.size ? { copy, sets, entity: { ...entity, isEdited, overrides } } : undefined;
      await this.write(entity.key, shown);
    }
  }

  /** With no `shown`, the file's version is in force again. */
  private async write(key: EntityKey, shown?: Restated): Promise<void> {
    const { draft, reader } = this;
    const name = this.ownVersionOf(key);
    const old = name ? await reader.records.get<Entity>({ project: this.project.id, name, key }) : undefined;
    if (!shown) {
      if (old) draft.setEntityCell(key, "version", undefined);
    } else {
      const text = textOfVersion({ ...shown.entity, sets: await this.namesOfSets(shown, old) });
      if (old && text === textOfVersion(old)) return;
      draft.setEntityCell(key, "version", draft.addRecord(text));
    }
    const [was, is] = [old, shown?.entity].map((version) => new Map(Object.entries(version?.overrides ?? {})));
    for (const [column, cell] of cellsDiffering(was as CellRowOfEntity, is as CellRowOfEntity))
      draft.setEntityCell(key, column, cell);
  }

  /** A set that the file or the last version has already is not stored again. */
  private async namesOfSets({ copy, sets }: Restated, old?: Entity): Promise<RecordName[] | undefined> {
    const oldSets = old && sets !== copy.sets ? await this.reader.setsOf(old) : [];
    for (const [index, set] of oldSets.entries())
      if (!copy.sets.includes(set))
        this.setNames.set(hashOfText(JSON.stringify(set)), old?.sets?.[index] as RecordName);
    const names = sets.map((set) => {
      const stated = copy.entity.sets?.[copy.sets.indexOf(set)];
      if (stated) return stated;
      const text = JSON.stringify(set);
      const hash = hashOfText(text);
      if (!this.setNames.has(hash)) this.setNames.set(hash, this.draft.addRecord(text));
      return this.setNames.get(hash) as RecordName;
    });
    return names.length ? names : undefined;
  }
}

const textOfVersion = (entity: Entity): string => JSON.stringify({ ...entity, key: undefined });

/** To be called with the `reachOf` all entities whose file, edits or copies the draft has changed. */
export async function restate(draft: CommitDraft, keys: readonly EntityKey[]): Promise<void> {
  const state = draft.state();
  const { reader, project, revisions } = state;
  const [copiesOf, shared] = await Promise.all([state.copies(), state.sharedElements()]);
  const { columns } = reader;
  const [isStated, typeOf, hasEdits, ownVersionOf] = await Promise.all([
    acrossRevisions(revisions, (revision) => columns.lookup(reader.asStated(revision), "version")),
    cellsIn(reader, revisions, "type"),
    acrossRevisions(revisions, (revision) => editNamesIn(reader, project, revision.key)),
    acrossRevisions(revisions, async (revision) => columns.lookupIn((await columns.statesOf(revision, "version"))[1])),
  ]);
  const hasEditedType = (key: EntityKey) => typeOf(key) >= 0 && hasEdits(keyBeside(key, typeOf(key)));
  const differs = (key: EntityKey) => ownVersionOf(key) || shared.has(key) || hasEdits(key) || hasEditedType(key);
  const things = unique(keys.filter(differs).map((key) => copiesOf(key)[0] as EntityKey));
  const restater = new Restater(draft, state, isStated, ownVersionOf as ByKey<RecordName | undefined>);
  await mapInBatches(reader, things, async (key) => {
    await reader.budget.pace(50);
    return restater.restate(copiesOf(key));
  });
}
