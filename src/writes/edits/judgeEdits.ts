import { batchesOf, type EntityKey, groupBy, keyBeside } from "../../base/index.js";
import {
  acrossRevisions,
  bearsOnInference,
  type Edit,
  keysByIdIn,
  meanTheSame,
  type Reader,
  stateAt,
  statedValueOf,
  valueOfCorrection,
  viewOfProject,
} from "../../building/index.js";
import type { EditState } from "../../model/index.js";
import type { Entity, NextBatch, Project } from "../../store/index.js";

const BATCH_EDITS = 2000;

/** Compares each edit in force with what the current files say, and gives the states that change. */
export async function judgeEdits(reader: Reader, project: Project): Promise<NextBatch> {
  const edits = await viewOfProject(reader, project).edits();
  const { log, version } = edits;
  const keyOf = await keysByIdIn(reader, project.revisions);
  const digestOf = await acrossRevisions(project.revisions, async (revision) => {
    const digests = await reader.blob(revision, "digest");
    return (ordinal) => digests[ordinal];
  });
  const verdicts = new Map<Edit, EditState>();
  let isShaping = false;

  /** Whether the value would change without the edit, though its own file says the same. */
  async function isStillNeeded(edit: Edit, entity: Entity): Promise<boolean> {
    for (const copy of await edits.statedCopiesOf(entity)) {
      const stated = await statedValueOf(reader, copy, edit.target);
      // A copy that is silent borrows an asset field and a room, but nothing else.
      const borrows = stated.value === null && (edit.target.is === "asset" || edit.target.is === "space");
      if (!borrows && !(await meanTheSame(reader, edit.target, stated, valueOfCorrection(edit)))) return true;
    }
    const type = entity.type === undefined ? undefined : await reader.statedEntity(keyBeside(entity.key, entity.type));
    const ofType = type ? await edits.on(type) : [];
    return ofType.some((other) => other.path === edit.path && verdicts.get(other) !== "ABSORBED");
  }

  async function verdictOn(edit: Edit, key: EntityKey): Promise<EditState> {
    // An entity's digest does not cover the room that its container is in.
    if (digestOf(key) === edit.digest && edit.target.is !== "space") return "ACTIVE";
    const entity = await reader.statedEntity(key);
    const stated = await statedValueOf(reader, entity, edit.target);
    if (stated.meaning === edit.base) return "ACTIVE";
    if (!(await meanTheSame(reader, edit.target, stated, valueOfCorrection(edit)))) return "CONFLICT";
    if (await isStillNeeded(edit, entity)) return "ACTIVE";
    isShaping ||= bearsOnInference(edit.target, entity, reader.revisionOf(key).version);
    return "ABSORBED";
  }

  const ofTypes = groupBy(log.differing(0, version), ({ ofType }) => ofType !== undefined);
  for (const batch of [true, false].flatMap((isType) => [...batchesOf(ofTypes.get(isType) ?? [], BATCH_EDITS)])) {
    const found = await Promise.all(
      batch.map((edit) => {
        const key = keyOf(edit.entityId);
        return key === undefined ? stateAt(edit, version) : verdictOn(edit, key);
      }),
    );
    for (const [index, edit] of batch.entries()) verdicts.set(edit, found[index] as EditState);
  }
  const changed = [...verdicts].filter(([edit, state]) => state !== stateAt(edit, version));
  const states = changed.map(([{ number }, state]): [number, EditState] => [number, state]);
  return { batch: { at: new Date().toISOString(), corrections: [], states }, isShaping, models: [] };
}
