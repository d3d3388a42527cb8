import { InputError, keyOf, quoted, revisionKeyOf, totalCountOf, unique } from "../base/index.js";
import { definitionsNamed, placesOf, type Reader, viewsOf } from "../building/index.js";
import { parseEntityId, projectOf } from "../identity/index.js";
import { patternTest, textIn, type ValueTest } from "../model/index.js";
import { describeDimension, lineageOf } from "../standard/index.js";
import { type BoundFilter, type ClassEntry, distinctTexts, type Revision } from "../store/index.js";
import { allOf, type Filter } from "./filter/index.js";

type Match = (revisions: readonly Revision[], filter: Filter) => Promise<readonly number[]>;

interface ScopedClass extends ClassEntry {
  key: number;
  revision: Revision;
}

/** A guess at how many entities an edge leads to, by which the compiler weighs where to start. */
const FAN_OUT = { type: 30, container: 30, system: 200, group: 30, parent: 5, part: 1, within: 500 };

/** Whether a class of entities passes, for a term that needs to know no more than the class; else undefined. */
function classTest(filter: Filter): ((entry: ScopedClass) => boolean) | undefined {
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
      return ({ ifcClass, writtenClass, revision: { version } }) =>
        filter.values.some(
          (name) => lineageOf(ifcClass, version).has(name) || lineageOf(writtenClass, version).has(name),
        );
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

/**
 * Looks up what a filter names in the revisions that it runs on: classes, properties, the texts that a
 * pattern matches, and the entities that an inner filter finds. The result keeps within those revisions.
 */
export async function bindFilter(
  reader: Reader,
  revisions: readonly Revision[],
  whole: Filter,
  match: Match,
): Promise<BoundFilter> {
  const { database } = reader.store;
  const scope = (
    await Promise.all(
      revisions.map(async (revision) =>
        (
          await reader.blob(revision, "classes")
        ).map((entry, ordinal): ScopedClass => ({ ...entry, key: keyOf(revision.key, ordinal), revision })),
      ),
    )
  ).flat();

  function classes(test: (entry: ScopedClass) => boolean): BoundFilter {
    const passing = scope.filter(test);
    return {
      op: "classes",
      values: passing.map(({ key }) => key),
      rows: totalCountOf(passing),
    };
  }

  async function withoutPattern(test: ValueTest, of: Parameters<typeof distinctTexts>[1]): Promise<ValueTest> {
    return test.is === "pattern"
      ? textIn((await distinctTexts(database, of)).filter(patternTest(test.source)), true)
      : test;
  }

  /** All terms about classes become one; at the top there always is one, which is also the scope. */
  async function conjunction(terms: Filter[], scoped: boolean): Promise<BoundFilter> {
    const [plain, others] = [terms.filter(classTest), terms.filter((term) => !classTest(term))];
    const of = [
      ...(plain.length || scoped ? [classes(classTest(allOf(...plain)) ?? (() => true))] : []),
      ...(await Promise.all(others.map(bind))),
    ];
    return of.length === 1 ? (of[0] as BoundFilter) : { op: "and", of };
  }

  async function bind(filter: Filter): Promise<BoundFilter> {
    const test = classTest(filter);
    if (test) return classes(test);
    switch (filter.op) {
      case "and":
        return conjunction(filter.of, false);
      case "or":
        return { op: "or", of: await Promise.all(filter.of.map(bind)) };
      case "not":
        return { op: "not", of: await bind(filter.of) };
      case "ids":
        return ids(filter.values.flatMap((id) => idInScope(id) ?? []));
      case "globalIds":
        return globalIds(filter.values);
      case "field":
        return {
          ...filter,
          test: await withoutPattern(filter.test, { field: filter.field, classKeys: scope.map(({ key }) => key) }),
        };
      case "property":
        return property(filter);
      case "related":
        return related(filter);
      default:
        return { op: "search", values: "values" in filter ? filter.values : [] };
    }
  }

  const ids = (values: string[]): BoundFilter => ({ op: "ids", values, rows: values.length });

  function idInScope(id: string): string | undefined {
    const { modelId, localId, revision: number } = parseEntityId(id) ?? {};
    return revisions.some((revision) => revision.modelId === modelId && (number ?? revision.number) === revision.number)
      ? `${modelId}/${localId}`
      : undefined;
  }

  /** Found through the index on ids: an id is the GlobalId, unless the revision lists another. */
  async function globalIds(values: string[]): Promise<BoundFilter> {
    const wanted = new Set(values);
    const candidates = await Promise.all(
      revisions.map(async (revision) => {
        const aliases = (await reader.blob(revision, "aliases")).filter(([globalId]) => wanted.has(globalId));
        return [...wanted, ...aliases.map(([, id]) => id)].map((id) => `${revision.modelId}/${id}`);
      }),
    );
    return { op: "and", of: [ids(candidates.flat()), { op: "field", field: "globalId", test: textIn(values, true) }] };
  }

  async function property({ set, name, test, unit }: Extract<Filter, { op: "property" }>): Promise<BoundFilter> {
    const named = (await definitionsNamed(reader, revisions, set, name)).filter(({ filled }) => filled);
    const fitting = named.filter(({ dimension }) => !unit || dimension === unit.dimension);
    if (unit && named.length && !fitting.length) {
      const found = unique(
        named.map(({ dimension }) => (dimension === undefined ? "no number" : describeDimension(dimension))),
      );
      throw new InputError(
        `The unit ${quoted(unit.symbol)} does not fit ${quoted(String(name))}, whose values have: ${found.join(", ")}.`,
      );
    }
    const definitions = fitting.map(({ key }) => key);
    const share = (nodes: number) =>
      test.is === "present" ? 1 : test.is === "text" && test.how === "in" ? 1 / nodes : 0.1;
    return {
      op: "property",
      definitions,
      sets: unique(fitting.map((definition) => definition.set)),
      lists: fitting.some(({ lists }) => lists),
      test: await withoutPattern(test, { definitions }),
      // Testing a property from the entity's side takes some twenty steps, so starting here saves that much.
      rows: fitting.reduce((sum, { uses, nodes }) => sum + uses * share(nodes), 0) / 20,
    };
  }

  async function related({ relation, of }: Extract<Filter, { op: "related" }>): Promise<BoundFilter> {
    const edge = (along: keyof typeof FAN_OUT, keys: readonly number[]): BoundFilter => ({
      op: "related",
      relation: along,
      keys: [...keys],
      rows: keys.length * FAN_OUT[along],
    });
    if (relation !== "location") {
      const kind = relation === "system" ? "System" : relation === "group" ? "Group" : undefined;
      return edge(relation, await match(revisions, kind ? allOf(of, { op: "kind", kind }) : of));
    }
    // A place may be named by another model of the project than the one that holds the element.
    const own = new Set(revisions.map(({ key }) => key));
    const found = await Promise.all(
      viewsOf(reader, revisions).map(async (view) => {
        const seenFrom = view.revisions.find(({ key }) => own.has(key)) as Revision;
        const [places, keys] = await Promise.all([
          placesOf(reader, seenFrom),
          match(view.revisions, allOf(of, { op: "kind", kind: "Location" })),
        ]);
        return [false, true].map((strictly) =>
          places.inside(keys, strictly).filter((key) => own.has(revisionKeyOf(key))),
        );
      }),
    );
    const enclosed = found.flatMap(([, strictly = []]) => strictly);
    return {
      op: "or",
      of: [
        edge(
          "container",
          found.flatMap(([all = []]) => all),
        ),
        { op: "keys", values: enclosed, rows: enclosed.length },
      ],
    };
  }

  return conjunction(whole.op === "and" ? whole.of : [whole], true);
}
