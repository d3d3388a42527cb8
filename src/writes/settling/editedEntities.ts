import {
  ascendingKeys,
  batchesOf,
  digestOfText,
  type EntityKey,
  extendDigest,
  ordinalOf,
  revisionKeyOf,
} from "../../base/index.js";
import { type Reader, viewOf } from "../../building/index.js";
import type { EditedEntity } from "../../requirements/index.js";
import type { Revision } from "../../store/index.js";

const ENTITIES_AT_ONCE = 2000;

/** By ordinal: the entities of a current revision that edits reach, as the project shows them. */
export async function editedEntitiesOf(reader: Reader, revision: Revision): Promise<Map<number, EditedEntity>> {
  const edited = new Map<number, EditedEntity>();
  const edits = await reader.editsIn(revision.key);
  if (!edits) return edited;
  const { moves } = await viewOf(reader, revision).whereabouts();
  const reached = [...(await edits.reachOf(edits.log.differing(0, edits.version))), ...moves.keys()];
  const keys = ascendingKeys(new Set(reached.filter((key) => revisionKeyOf(key) === revision.key)));
  async function editedOf(key: EntityKey): Promise<[number, EditedEntity]> {
    const [facts, move] = [await reader.shownEntity(key), moves.get(key)];
    return [
      ordinalOf(key),
      {
        facts,
        sets: await reader.setsOf(facts),
        room: move ? await reader.shownEntity(move) : (move as null | undefined),
      },
    ];
  }
  for (const batch of batchesOf(keys, ENTITIES_AT_ONCE))
    for (const entry of await Promise.all(batch.map(editedOf))) edited.set(...entry);
  return edited;
}

/** Equal for as long as nothing that a requirement can ask about has changed. */
export function digestOfEdited(edited: Map<number, EditedEntity>): number {
  let digest = 0;
  for (const [ordinal, { facts, sets, room }] of edited) {
    const fields = [facts.name, facts.description, facts.tag, facts.longName, facts.ifcClass, facts.predefinedType];
    const edits = sets.flatMap(({ properties }) => properties.flatMap(({ edit }) => edit ?? []));
    digest = extendDigest(
      digest,
      digestOfText(JSON.stringify([ordinal, fields, edits, room === undefined, room?.ifcClass, room?.predefinedType])),
    );
  }
  return digest;
}
