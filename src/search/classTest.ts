import type { ClassEntry } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import { countsAs } from "../standard/index.js";
import type { Revision } from "../store/index.js";
import type { Filter } from "./filter/index.js";

export type ClassTest = (entry: ClassEntry, revision: Revision) => boolean;

/** Whether a class of entities passes, for a term that needs to know no more than the class; else undefined. */
export function classTest(filter: Filter): ClassTest | undefined {
  switch (filter.op) {
    case "project":
      return (_, { modelId }) => projectOf(modelId) === filter.id;
    case "models":
      return (_, { modelId }) => filter.values.includes(modelId);
    case "kind":
      return ({ kind }) => kind === filter.kind;
    case "template":
      return ({ template }) => template === filter.value;
    case "classes":
      return (entry, { version }) => filter.values.some((name) => countsAs(entry, version, name));
    case "not": {
      const inner = classTest(filter.of);
      return inner && ((...entry) => !inner(...entry));
    }
    case "and":
    case "or": {
      const tests = filter.of.flatMap((inner) => classTest(inner) ?? []);
      if (tests.length < filter.of.length) return undefined;
      return (...entry) => tests[filter.op === "and" ? "every" : "some"]((test) => test(...entry));
    }
    default:
      return undefined;
  }
}
