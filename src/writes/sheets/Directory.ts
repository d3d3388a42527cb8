import { append, type EntityKey, groupBy, InputError, isPresent, quoted, unique } from "../../base/index.js";
import {
  acrossRevisions,
  cellsIn,
  classEntriesIn,
  globalIdsIn,
  isInstalled,
  keysByIdIn,
  type ProjectView,
} from "../../building/index.js";
import { foldLabel, labelOf } from "../../model/index.js";
import { wrongValue } from "../edits/index.js";

/** Finds what the rows of a sheet name. Each way to do so is worked out when it is first needed. */
export class Directory {
  constructor(private readonly view: ProjectView) {}

  private index<Value>(name: string, make: () => Promise<Value>): Promise<Value> {
    return this.view.reader.cache.once(`directory of ${this.view.project.id} by ${name}`, make);
  }

  async byId(id: string): Promise<EntityKey[]> {
    const keyOf = await this.index("id", () => keysByIdIn(this.view.reader, this.view.revisions));
    return [keyOf(id)].filter(isPresent);
  }

  async byGlobalId(globalId: string): Promise<EntityKey[]> {
    const { reader, revisions } = this.view;
    const index = await this.index("GlobalId", async () =>
      groupBy(await this.view.keys(), await acrossRevisions(revisions, (revision) => globalIdsIn(reader, revision))),
    );
    return index.get(globalId) ?? [];
  }

  /** Installed elements only. */
  async byLabel(text: string): Promise<EntityKey[]> {
    const { reader, revisions } = this.view;
    const index = await this.index("label", async () => {
      const [labelsAt, classOf] = await Promise.all([
        cellsIn(reader, revisions, "labels"),
        classEntriesIn(reader, revisions),
      ]);
      const keys = new Map<string, EntityKey[]>();
      for (const key of await this.view.keys())
        if (isInstalled(classOf(key))) for (const label of labelsAt(key) ?? []) append(keys, label, key);
      return keys;
    });
    return index.get(foldLabel(text)) ?? [];
  }

  /** Throws unless the keys are all copies of one thing. */
  async theOne(keys: EntityKey[], text: string): Promise<EntityKey | undefined> {
    if (keys.length < 2) return keys[0];
    const copiesOf = await this.view.copies();
    const things = unique(keys.map((key) => copiesOf(key)[0] as EntityKey));
    if (things.length === 1) return keys[0];
    const named = await Promise.all(
      things.slice(0, 3).map(async (key) => labelOf(await this.view.reader.loadEntity(key))),
    );
    throw new InputError(
      `${quoted(text)} fits ${things.length} assets, such as ${named.join(" and ")}. Name the row by its id.`,
      "AMBIGUOUS",
    );
  }

  /** The id of the room with that id, number or name. Of several, it is the one in the element's building and on its storey. */
  async roomFor(element: EntityKey, text: string): Promise<string> {
    const { reader } = this.view;
    if ((await this.byId(text)).length) return text;
    const whereabouts = await this.view.whereabouts();
    const { places } = whereabouts;
    const [byNumber, byName] = await this.index("room", async () => {
      const rooms = await Promise.all(places.keysOfKind("SPACE").map((key) => reader.loadEntity(key)));
      const names = rooms.flatMap((room) =>
        [room.longName, `${room.name} ${room.longName}`].map((name) => ({ ...room, name })),
      );
      return [rooms, names].map((list) => groupBy(list, ({ name }) => foldLabel(name ?? "")));
    });
    const named = byNumber?.get(foldLabel(text)) ?? byName?.get(foldLabel(text)) ?? [];
    let found = unique(named.map(({ key }) => places.placeOf(key)));
    for (const level of ["building", "storey"] as const) {
      const own = whereabouts.placeAt(element, level);
      const near = found.filter((room) => own && whereabouts.placeAt(room, level) === own);
      if (near.length) found = near;
    }
    if (found.length > 1)
      throw wrongValue(`${found.length} rooms are called ${quoted(text)}. Give the room's id.`, "AMBIGUOUS");
    if (!found[0]) throw wrongValue(`No room has the number or the name ${quoted(text)}.`, "NOT_FOUND");
    return reader.lastingIdOf(await reader.statedEntity(found[0]));
  }
}
