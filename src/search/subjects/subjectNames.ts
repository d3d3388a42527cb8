import { append, type EntityKey, entityKeyOf, forEachPaced } from "../../base/index.js";
import {
  editStampOf,
  fieldTopic,
  kindsIn,
  overridesIn,
  overridesOf,
  type Reader,
  shownTexts,
} from "../../building/index.js";
import { foldLabel } from "../../model/index.js";
import type { Revision } from "../../store/index.js";
import { labelRowsOf } from "../labels.js";

export type SubjectField = "id" | "globalId" | "tag" | "name" | "label";

/** A text that an entity goes by. */
export interface SubjectName {
  field: Exclude<SubjectField, "id">;
  text: string;
  key: EntityKey;
}

export const subjectStampOf = async (reader: Reader, revision: Revision): Promise<string> =>
  `${revision.key} ${await editStampOf(reader, revision, ["name", "tag", "labels"].map(fieldTopic))}`;

/** By the text as `foldLabel` has it. A type is never a subject by its name, which its occurrences often share. */
export async function subjectNamesIn(reader: Reader, revision: Revision): Promise<Map<string, SubjectName[]>> {
  return reader.derive(`subject names ${await subjectStampOf(reader, revision)}`, async () => {
    const [names, tags, ids, aliases, stated, overrides, kindOf] = await Promise.all([
      shownTexts(reader, revision, "name"),
      shownTexts(reader, revision, "tag"),
      reader.blob(revision, "id"),
      reader.blob(revision, "aliases"),
      labelRowsOf(reader, revision),
      overridesOf(reader, revision, "labels"),
      kindsIn(reader, [revision]),
    ]);
    const index = new Map<string, SubjectName[]>();
    function add(field: SubjectName["field"], text: string | null | undefined, ordinal: number): void {
      const key = entityKeyOf(revision.key, ordinal);
      if (text && kindOf(key) !== "ElementType") append(index, foldLabel(text), { field, text, key });
    }
    const globalIds = new Map(aliases.map(([globalId, id]) => [id, globalId]));
    await forEachPaced(reader.budget, ids, (id, ordinal) => {
      add("globalId", globalIds.get(id) ?? id, ordinal);
      add("tag", tags[ordinal], ordinal);
      add("name", names[ordinal], ordinal);
    });
    for (const [label, ordinal] of stated)
      if (!overrides.has(entityKeyOf(revision.key, ordinal))) add("label", label, ordinal);
    for (const [ordinal, labels] of overridesIn(revision, overrides))
      for (const label of [labels ?? []].flat()) add("label", String(label), ordinal);
    return [index, index.size * 200];
  });
}
