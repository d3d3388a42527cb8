import {
  append,
  type EntityKey,
  entityKeyOf,
  groupBy,
  InputError,
  isPresent,
  quoted,
  unique,
} from "../../base/index.js";
import { classEntriesIn, keysByIdIn, overridesOf, type Reader, viewOfProject } from "../../building/index.js";
import { foldLabel, labelOf, type Scalar } from "../../model/index.js";
import { keysLabelled } from "../../search/index.js";
import type { Project, Revision } from "../../store/index.js";
import { wrongValue } from "../edits/index.js";

/** Finds what the rows of a sheet name. Each way to do so is worked out when it is first needed. */
export class Directory {
  constructor(
    private readonly reader: Reader,
    private readonly project: Project,
  ) {}

  private index<Value>(name: string, make: () => Promise<Value>): Promise<Value> {
    return this.reader.once(`directory of ${this.project.id} by ${name}`, make);
  }

  async byId(id: string): Promise<EntityKey[]> {
    const keyOf = await this.index("id", () => keysByIdIn(this.reader, this.project.revisions));
    return [keyOf(id)].filter(isPresent);
  }

  async byGlobalId(globalId: string): Promise<EntityKey[]> {
    const index = await this.index("GlobalId", async () => {
      const keys = new Map<string, EntityKey[]>();
      for (const revision of this.project.revisions) {
        const [ids, aliases] = await Promise.all([
          this.reader.blob(revision, "id"),
          this.reader.blob(revision, "aliases"),
        ]);
        const globalIds = new Map(aliases.map(([alias, id]) => [id, alias]));
        for (const [ordinal, id] of ids.entries())
          append(keys, globalIds.get(id) ?? id, entityKeyOf(revision.key, ordinal));
      }
      return keys;
    });
    return index.get(globalId) ?? [];
  }

  /** Installed elements only. */
  async byLabel(text: string): Promise<EntityKey[]> {
    const { reader, project } = this;
    const { overrides, edited, classOf } = await this.index("label", async () => {
      const all = await overridesOf(reader, project.revisions[0] as Revision, "labels");
      const keys = new Map<Scalar, EntityKey[]>();
      for (const [key, labels] of all) for (const label of [labels ?? []].flat()) append(keys, label, key);
      return { overrides: all, edited: keys, classOf: await classEntriesIn(reader, project.revisions) };
    });
    const label = foldLabel(text);
    const stated = (
      await Promise.all(project.revisions.map((revision) => keysLabelled(reader, revision, label)))
    ).flat();
    const found = [...stated.filter((key) => !overrides.has(key)), ...(edited.get(label) ?? [])];
    return found.filter((key) => classOf(key).kind === "Element" && !classOf(key).template);
  }

  /** Throws unless the keys are all copies of one thing. */
  async theOne(keys: EntityKey[], text: string): Promise<EntityKey | undefined> {
    if (keys.length < 2) return keys[0];
    const { copiesOf } = await viewOfProject(this.reader, this.project).edits();
    const things = unique(keys.map((key) => copiesOf(key)[0] as EntityKey));
    if (things.length === 1) return keys[0];
    const named = await Promise.all(things.slice(0, 3).map(async (key) => labelOf(await this.reader.shownEntity(key))));
    throw new InputError(
      `${quoted(text)} fits ${things.length} assets, such as ${named.join(" and ")}. Name the row by its id.`,
      "AMBIGUOUS",
    );
  }

  /** The id of the room with that id, number or name. Of several, it is the one in the element's building and on its storey. */
  async roomFor(element: EntityKey, text: string): Promise<string> {
    const { reader } = this;
    if ((await this.byId(text)).length) return text;
    const whereabouts = await viewOfProject(reader, this.project).whereabouts();
    const { places } = whereabouts;
    const [byNumber, byName] = await this.index("room", async () => {
      const rooms = await Promise.all(
        places.keys().flatMap((key) => (places.kindOf(key) === "SPACE" ? reader.shownEntity(key) : [])),
      );
      const names = rooms.flatMap((room) =>
        [room.longName, `${room.name} ${room.longName}`].map((name) => ({ ...room, name })),
      );
      return [rooms, names].map((list) => groupBy(list, ({ name }) => foldLabel(name ?? "")));
    });
    let found = unique(
      (byNumber?.get(foldLabel(text)) ?? byName?.get(foldLabel(text)) ?? []).map(({ key }) => places.placeOf(key)),
    );
    for (const level of ["building", "storey"] as const) {
      const placeAt = (key: EntityKey) => places.placeOf(whereabouts.locate(key, level) ?? key);
      const near = found.filter((room) => placeAt(room) === placeAt(element));
      if (near.length) found = near;
    }
    if (found.length > 1)
      throw wrongValue(`${found.length} rooms are called ${quoted(text)}. Give the room's id.`, "AMBIGUOUS");
    if (!found[0]) throw wrongValue(`No room has the number or the name ${quoted(text)}.`, "NOT_FOUND");
    return reader.lastingIdOf(await reader.statedEntity(found[0]));
  }
}
