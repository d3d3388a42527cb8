import { append, type EntityKey, entityKeyOf, forEachPaced, ordinalOf } from "../../base/index.js";
import { globalIdsIn, keysOfRevision, kindsIn, type Reader, textsIn } from "../../building/index.js";
import { foldLabel } from "../../model/index.js";
import type { Revision } from "../../store/index.js";

export type SubjectField = "id" | "globalId" | "tag" | "name" | "label";

/** A text that an entity goes by. */
export interface SubjectName {
  field: Exclude<SubjectField, "id">;
  text: string;
  key: EntityKey;
}

export const subjectStampOf = (reader: Reader, revision: Revision): Promise<string> =>
  reader.columns.stampOf(revision, ["class", "globalId", "field name", "field tag", "labels"]);

/** By the text as `foldLabel` has it. A type is never a subject by its name, which its occurrences often share. */
export async function subjectNamesIn(reader: Reader, revision: Revision): Promise<Map<string, SubjectName[]>> {
  return reader.cache.get(`subject names ${await subjectStampOf(reader, revision)}`, async () => {
    const [names, tags, globalIdOf, labels, kindOf, keys] = await Promise.all([
      textsIn(reader, revision, "name"),
      textsIn(reader, revision, "tag"),
      globalIdsIn(reader, revision),
      reader.columns.get(revision, "labels"),
      kindsIn(reader, [revision]),
      keysOfRevision(reader, revision),
    ]);
    const index = new Map<string, SubjectName[]>();
    function add(field: SubjectName["field"], text: string | null | undefined, ordinal: number): void {
      const key = entityKeyOf(revision.key, ordinal);
      if (text && kindOf(key) !== "ElementType") append(index, foldLabel(text), { field, text, key });
    }
    await forEachPaced(reader.budget, keys, (key) => {
      const ordinal = ordinalOf(key);
      add("globalId", globalIdOf(ordinal), ordinal);
      add("tag", tags[ordinal], ordinal);
      add("name", names[ordinal], ordinal);
      for (const label of labels[ordinal] ?? []) add("label", label, ordinal);
    });
    return [index, index.size * 200];
  });
}
