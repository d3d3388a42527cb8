import { type EntityKey, InputError, quoted, revisionKeyOf, totalCountOf, unique } from "../base/index.js";
import { definitionsNamed, type ProjectView, type Reader } from "../building/index.js";
import { parseEntityId } from "../identity/index.js";
import { PLACE_LEVELS, patternTest, textIn, type ValueTest, valueTester } from "../model/index.js";
import { describeDimension } from "../standard/index.js";
import type { BoundFilter, EdgeRelation, Revision, TextSource } from "../store/index.js";
import { classesIn, classTest, type ScopedClass } from "./classTest.js";
import { allOf, type Filter, isPlaceRelation, type PlaceRelation, termsOf } from "./filter/index.js";
import { keysByCoordinate, keysNear } from "./nearKeys.js";
import { type Scope, scopeOfView, viewsIn } from "./scope.js";

/** Runs an inner filter. */
type Match = (scope: Scope, filter: Filter) => Promise<readonly EntityKey[]>;
type Term<Op extends Filter["op"]> = Extract<Filter, { op: Op }>;

export type BoundClasses = Extract<BoundFilter, { op: "classes" }>;

/** All of these must hold. The classes are also what keeps the matches within the scope. */
export interface BoundQuery {
  classes: BoundClasses;
  terms: BoundFilter[];
}

/** A guess at how many entities an edge leads to, by which the compiler weighs where to start. */
const FAN_OUT: Record<EdgeRelation, number> = {
  type: 30,
  container: 30,
  system: 200,
  group: 30,
  parent: 5,
  part: 1,
  within: 500,
};
/** Testing a property from the entity's side takes about this many steps, so starting at the property saves as many. */
const PROPERTY_STEPS = 20;

/** The first reader indexed texts in small letters, where a seek for a folded text would miss some. */
const hasFoldedLookups = ({ readerVersion }: Revision): boolean => readerVersion >= 2;

const byKeys = (values: readonly EntityKey[]): BoundFilter => ({ op: "keys", values, rows: values.length });
const byIds = (values: string[]): BoundFilter => ({ op: "ids", values, rows: values.length });

/**
 * Looks up what a filter names in the revisions that it runs on: classes, properties, the texts that a
 * pattern matches, the entities that an inner filter finds, and what only the project's view knows.
 */
export async function bindFilter(reader: Reader, scope: Scope, filter: Filter, match: Match): Promise<BoundQuery> {
  return new Binder(reader, scope, await classesIn(reader, [...scope.keys()]), match).conjunction(termsOf(filter));
}

class Binder {
  private readonly revisions: Revision[];

  constructor(
    private readonly reader: Reader,
    private readonly scope: Scope,
    private readonly allClasses: ScopedClass[],
    private readonly match: Match,
  ) {
    this.revisions = [...scope.keys()];
  }

  /** All terms about classes become one. */
  async conjunction(terms: Filter[]): Promise<BoundQuery> {
    const tests = terms.flatMap((term) => classTest(term) ?? []);
    return {
      classes: this.classes((entry) => tests.every((test) => test(entry))),
      terms: await this.bindAll(terms.filter((term) => !classTest(term))),
    };
  }

  private bindAll(filters: Filter[]): Promise<BoundFilter[]> {
    return Promise.all(filters.map((filter) => this.bind(filter)));
  }

  private async bind(filter: Filter): Promise<BoundFilter> {
    const test = classTest(filter);
    if (test) return this.classes(test);
    switch (filter.op) {
      case "and": {
        const { classes, terms } = await this.conjunction(filter.of);
        return { op: "and", of: filter.of.some(classTest) ? [classes, ...terms] : terms };
      }
      case "or":
        return { op: "or", of: await this.bindAll(filter.of) };
      case "not":
        return { op: "not", of: await this.bind(filter.of) };
      case "ids":
        return byIds(filter.values.flatMap((id) => this.idInScope(id) ?? []));
      case "globalIds":
        return this.globalIds(filter.values);
      case "field":
        return this.field(filter);
      case "property":
        return this.property(filter);
      case "near":
        return byKeys(
          await this.inEachView(
            (view) => keysNear(this.reader, view, filter),
            (key) => key,
          ),
        );
      case "coordinate":
        return byKeys(
          (await Promise.all(this.revisions.map((revision) => keysByCoordinate(this.reader, revision, filter)))).flat(),
        );
      case "related":
        return isPlaceRelation(filter.relation)
          ? this.placed(filter.relation, filter.of)
          : this.related(filter.relation, filter.of);
      default:
        return { op: "search", values: "values" in filter ? filter.values : [] };
    }
  }

  private classes(test: (entry: ScopedClass) => boolean): BoundClasses {
    const passing = this.allClasses.filter(test);
    return { op: "classes", values: passing.map(({ key }) => key), rows: totalCountOf(passing) };
  }

  private async withoutPattern(test: ValueTest, of: TextSource): Promise<ValueTest> {
    if (test.is !== "pattern") return test;
    return textIn((await this.reader.reads.distinctTexts(of)).filter(patternTest(test.source)), true);
  }

  private idInScope(id: string): string | undefined {
    const { modelId, localId, revision: number } = parseEntityId(id) ?? {};
    const revision = this.revisions.find((each) => each.modelId === modelId);
    return revision && (number ?? revision.number) === revision.number ? `${modelId}/${localId}` : undefined;
  }

  /** Found through the index on ids: an id is the GlobalId, unless the revision lists another. */
  private async globalIds(values: string[]): Promise<BoundFilter> {
    const wanted = new Set(values);
    const candidates = await Promise.all(
      this.revisions.map(async (revision) => {
        const aliases = (await this.reader.blob(revision, "aliases")).filter(([globalId]) => wanted.has(globalId));
        return [...wanted, ...aliases.map(([, id]) => id)].map((id) => `${revision.modelId}/${id}`);
      }),
    );
    return {
      op: "and",
      of: [byIds(candidates.flat()), { op: "field", field: "globalId", test: textIn(values, true) }],
    };
  }

  /** Where the view shows another value than the node holds, that value is the one judged. */
  private async field({ field, test }: Term<"field">): Promise<BoundFilter> {
    const classKeys = this.allClasses.map(({ key }) => key);
    const onNodes: BoundFilter = { op: "field", field, test: await this.withoutPattern(test, { field, classKeys }) };
    const overrides = await this.inEachView(
      async (view) => [...(await view.overridesOf(field))],
      ([key]) => key,
    );
    if (!overrides.length) return onNodes;
    const passes = valueTester(test);
    const passing = overrides.filter(([, value]) => passes(value)).map(([key]) => key);
    const notOverridden: BoundFilter = { op: "not", of: byKeys(overrides.map(([key]) => key)) };
    return { op: "or", of: [byKeys(passing), { op: "and", of: [onNodes, notOverridden] }] };
  }

  private async property({ set, name, test, unit }: Term<"property">): Promise<BoundFilter> {
    const named = (await definitionsNamed(this.reader, this.revisions, set, name)).filter(({ filled }) => filled);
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
    const isIndexed = test.is === "range" || this.revisions.every(hasFoldedLookups);
    return {
      op: "property",
      definitions,
      sets: unique(fitting.map((definition) => definition.set)),
      seekable: isIndexed && !fitting.some(({ lists }) => lists),
      test: await this.withoutPattern(test, { definitions }),
      rows: fitting.reduce((sum, { uses, nodes }) => sum + uses * share(nodes), 0) / PROPERTY_STEPS,
    };
  }

  private async related(relation: EdgeRelation, of: Filter): Promise<BoundFilter> {
    const kind = relation === "system" ? "System" : relation === "group" ? "Group" : undefined;
    const keys = await this.match(this.scope, kind ? allOf(of, { op: "kind", kind }) : of);
    return { op: "related", relation, keys, rows: keys.length * FAN_OUT[relation] };
  }

  /** A place may be named by another model of the project than the one that holds the element. */
  private async placed(relation: PlaceRelation, of: Filter): Promise<BoundFilter> {
    const inView = async (view: ProjectView) => {
      const [whereabouts, matching] = await Promise.all([
        view.whereabouts(),
        this.match(scopeOfView(view), allOf(of, { op: "kind", kind: "Location" })),
      ]);
      const { places } = whereabouts;
      if (relation === "location") return (await view.contentsOf(matching)).concat(places.inside(matching, true));
      const ofLevel = matching.filter((key) => places.kindOf(key) === PLACE_LEVELS[relation]);
      const wanted = new Set<EntityKey | undefined>(ofLevel.flatMap((key) => places.copiesOf(key)));
      const contents = (await view.contentsOf(ofLevel)).filter((key) => wanted.has(whereabouts.locate(key, relation)));
      return contents.concat(places.inside(ofLevel, true));
    };
    return byKeys(await this.inEachView(inView, (key) => key));
  }

  /** What each view gives, as far as it is about the revisions that are searched in that view. */
  private async inEachView<Item>(
    find: (view: ProjectView) => Promise<Item[]>,
    keyOf: (item: Item) => EntityKey,
  ): Promise<Item[]> {
    const viewOfRevision = new Map([...this.scope].map(([{ key }, view]) => [key, view]));
    const found = await Promise.all(
      viewsIn(this.scope).map(async (view) =>
        (await find(view)).filter((item) => viewOfRevision.get(revisionKeyOf(keyOf(item))) === view),
      ),
    );
    return ([] as Item[]).concat(...found);
  }
}
