import { type EntityKey, groupBy, keyBeside } from "../../base/index.js";
import type { HeldValue, ProjectView } from "../../building/index.js";
import {
  acrossRevisions,
  cellsIn,
  editNamesIn,
  editsMadeOn,
  mapInBatches,
  meanTheSame,
  valueInVersion,
  valueOfCorrection,
} from "../../building/index.js";
import type { Edit, EditState } from "../../model/index.js";
import type { Entity } from "../../store/index.js";

/** The state that each edit in force on some entities has, given what their files say. One whose entity is gone waits as it is. */
export async function verdictsOn(state: ProjectView, keys: readonly EntityKey[]): Promise<Map<Edit, EditState>> {
  const { reader, project } = state;
  const [copiesOf, classOf, hasEdits] = await Promise.all([
    state.copies(),
    cellsIn(reader, project.revisions, "class"),
    acrossRevisions(project.revisions, (revision) => editNamesIn(reader, project, revision.key)),
  ]);
  const verdicts = new Map<Edit, EditState>();
  const absorbed = new Set<number>();
  const saysTheSame = (edit: Edit, stated: HeldValue) =>
    meanTheSame(reader, edit.target, stated, valueOfCorrection(edit));

  /** Whether the value would change without the edit, though its own file says the same. */
  async function isStillNeeded(edit: Edit, entity: Entity): Promise<boolean> {
    for (const copy of copiesOf(entity.key)) {
      const stated = await valueInVersion(reader, await reader.statedEntity(copy), edit.target);
      // A copy that is silent takes an asset field and a room from the others, but nothing else.
      const takesOthers = stated.value === null && (edit.target.is === "asset" || edit.target.is === "space");
      if (!takesOthers && !(await saysTheSame(edit, stated))) return true;
    }
    const ofType =
      entity.type === undefined ? [] : await editsMadeOn(reader, project, keyBeside(entity.key, entity.type));
    return ofType.some((other) => other.path === edit.path && !absorbed.has(other.number));
  }

  async function verdictOn(edit: Edit, entity: Entity): Promise<EditState> {
    const stated = await valueInVersion(reader, entity, edit.target);
    if (stated.meaning === edit.base) return "ACTIVE";
    if (!(await saysTheSame(edit, stated))) return "CONFLICT";
    return (await isStillNeeded(edit, entity)) ? "ACTIVE" : "ABSORBED";
  }

  async function judge(key: EntityKey): Promise<void> {
    const [edits, entity] = await Promise.all([editsMadeOn(reader, project, key), reader.statedEntity(key)]);
    for (const edit of edits) {
      verdicts.set(edit, await verdictOn(edit, entity));
      if (verdicts.get(edit) === "ABSORBED") absorbed.add(edit.number);
    }
  }

  // Types go first, since an occurrence's edit may be needed only against its type's.
  const edited = keys.filter((key) => hasEdits(key) && classOf(key));
  const byTurn = groupBy(edited, (key) => classOf(key)?.kind === "ElementType");
  for (const isType of [true, false]) await mapInBatches(reader, byTurn.get(isType) ?? [], judge);
  return verdicts;
}
