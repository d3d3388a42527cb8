import { entityKeyOf, once } from "../base/index.js";
import { type EntityKind, type ShapeRole, shapeRoleOf } from "../model/index.js";
import type { ClassEntry, Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./columns.js";
import { fieldTopic } from "./edits/index.js";
import { editStampOf, overridesIn, overridesOf } from "./overrides.js";
import { type ProjectView, viewOf } from "./ProjectView.js";
import type { Reader } from "./Reader.js";

export type TextColumnName = "name" | "tag" | "predefinedType" | "manufacturer" | "installedOn" | "warrantyEndsOn";

/** By ordinal, as the view shows them. */
export async function shownTexts(reader: Reader, revision: Revision, name: TextColumnName): Promise<(string | null)[]> {
  const [stated, overrides] = await Promise.all([reader.blob(revision, name), overridesOf(reader, revision, name)]);
  if (!overrides.size) return stated;
  const models = viewOf(reader, revision).revisions.map(({ key }) => key);
  return reader.derive(
    `${revision.key} shown ${name} ${models} ${await editStampOf(reader, revision, [fieldTopic(name)])}`,
    async () => {
      const column = stated.slice();
      for (const [ordinal, value] of overridesIn(revision, overrides)) column[ordinal] = value?.toString() ?? null;
      return [column, column.length * 8];
    },
  );
}

/** Spares the column of all names. */
export async function locationNamesIn(reader: Reader, view: ProjectView): Promise<ByKey<string | null>> {
  const places = await view.places();
  return acrossRevisions(view.revisions, async (revision) => {
    const overrides = await overridesOf(reader, revision, "name");
    return (ordinal) => {
      const key = entityKeyOf(revision.key, ordinal);
      return (overrides.has(key) ? overrides.get(key)?.toString() : places.nameOf(key)) ?? null;
    };
  });
}

/** The classes, and each entity's index among them. Those that only edits give come after the file's. */
export async function shownClasses(reader: Reader, revision: Revision): Promise<[ClassEntry[], number[]]> {
  const [classes, stated, stamp] = await Promise.all([
    reader.blob(revision, "classes"),
    reader.blob(revision, "class"),
    editStampOf(reader, revision, [fieldTopic("ifcClass")]),
  ]);
  if (!stamp) return [classes, stated];
  return reader.derive(`${revision.key} shown classes ${stamp}`, async () => {
    const [entries, column] = [classes.slice(), stated.slice()];
    const indexOf = once((ifcClass: string) =>
      once((entry: ClassEntry) => entries.push({ ...entry, ifcClass, writtenClass: ifcClass, count: 0 }) - 1),
    );
    for (const [ordinal, ifcClass] of overridesIn(revision, await overridesOf(reader, revision, "ifcClass"))) {
      const entry = classes[stated[ordinal] as number] as ClassEntry;
      if (ifcClass !== entry.ifcClass) column[ordinal] = indexOf(String(ifcClass))(entry);
    }
    return [[entries, column], column.length * 8];
  });
}

export function classEntriesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<ClassEntry>> {
  return acrossRevisions(revisions, async (revision) => {
    const [classes, column] = await shownClasses(reader, revision);
    return (ordinal) => classes[column[ordinal] as number] as ClassEntry;
  });
}

export async function kindsIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<EntityKind | undefined>> {
  const classOf = await classEntriesIn(reader, revisions);
  return (key) => classOf(key)?.kind;
}

export function shapeRolesIn(reader: Reader, revisions: readonly Revision[]): Promise<ByKey<ShapeRole>> {
  return acrossRevisions(revisions, async (revision) => {
    const [classes, column] = await shownClasses(reader, revision);
    const roles = classes.map(({ ifcClass }) => shapeRoleOf(ifcClass, revision.version));
    return (ordinal) => roles[column[ordinal] as number] ?? "other";
  });
}
