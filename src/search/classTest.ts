import { type ClassKey, classKeyOf } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { countsAs } from "../standard/index.js";
import type { ClassEntry, Revision } from "../store/index.js";
import type { Filter } from "./filter/index.js";

export interface RevisionClass extends ClassEntry {
  revision: Revision;
}

export interface ScopedClass extends RevisionClass {
  key: ClassKey;
}

export async function classesIn(reader: Reader, revisions: readonly Revision[]): Promise<ScopedClass[]> {
  const classesOfRevision = async (revision: Revision) =>
    (await reader.blob(revision, "classes")).map((entry, ordinal) => ({
      ...entry,
      key: classKeyOf(revision.key, ordinal),
      revision,
    }));
  return (await Promise.all(revisions.map(classesOfRevision))).flat();
}

/** Whether a class of entities passes, for a term that needs to know no more than the class; else undefined. */
export function classTest(filter: Filter): ((entry: RevisionClass) => boolean) | undefined {
  switch (filter.op) {
    case "project":
      return ({ revision }) => projectOf(revision.modelId) === filter.id;
    case "models":
      return ({ revision }) => filter.values.includes(revision.modelId);
    case "kind":
      return ({ kind }) => kind === filter.kind;
    case "template":
      return ({ template }) => template === filter.value;
    case "classes":
      return (entry) => filter.values.some((name) => countsAs(entry, entry.revision.version, name));
    case "not": {
      const inner = classTest(filter.of);
      return inner && ((entry) => !inner(entry));
    }
    case "and":
    case "or": {
      const tests = filter.of.flatMap((inner) => classTest(inner) ?? []);
      return tests.length < filter.of.length
        ? undefined
        : (entry) => tests[filter.op === "and" ? "every" : "some"]((test) => test(entry));
    }
    default:
      return undefined;
  }
}
