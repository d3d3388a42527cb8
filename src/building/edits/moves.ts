import type { EntityKey } from "../../base/index.js";
import { keysByIdIn, outgoing } from "../columns.js";
import type { Reader } from "../Reader.js";
import type { ProjectEdits } from "./ProjectEdits.js";

/** The elements whose room a person set, each with that room, or with null where they said that it is in none. */
export type Moves = ReadonlyMap<EntityKey, EntityKey | null>;

/** An edit that names a room which no current model has waits until that id returns. */
export async function movesOf(reader: Reader, edits: ProjectEdits): Promise<Moves> {
  const moves = new Map<EntityKey, EntityKey | null>();
  const made = edits.log.differing(0, edits.version, ["space"]);
  if (!made.length) return moves;
  const keyOf = await keysByIdIn(reader, edits.project.revisions);
  for (const { entityId, value } of made) {
    const [key, room] = [keyOf(entityId), value === null ? null : keyOf(String(value))];
    if (key !== undefined && room !== undefined) for (const copy of edits.copiesOf(key)) moves.set(copy, room);
  }
  // A part goes with its whole, unless its file or a person puts it somewhere by itself.
  for (const [whole, room] of moves) {
    const parts = [...(await outgoing(reader, whole, "parts")), ...(await outgoing(reader, whole, "ports"))];
    for (const part of parts)
      if (!moves.has(part) && !(await outgoing(reader, part, "holder")).length) moves.set(part, room);
  }
  return moves;
}
