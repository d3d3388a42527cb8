import { type EntityKey, InputError, quoted, revisionKeyOf, totalCountOf, unique } from "../base/index.js";
import {
  classEntriesIn,
  definitionsNamed,
  editedDefinitions,
  nestedProperties,
  overridesOf,
  type ProjectView,
  propertyOverridesOf,
  type Reader,
} from "../building/index.js";
import { parseEntityId } from "../identity/index.js";
import {
  factTester,
  nameTest,
  PLACE_LEVELS,
  type Property,
  patternTest,
  type Scalar,
  storedDimensionOf,
  textIn,
  type ValueTest,
  valueTester,
} from "../model/index.js";
import { describeDimension } from "../standard/index.js";
import type { BoundFilter, EdgeRelation, Revision, TextSource } from "../store/index.js";
import { classesIn, classTest, type RevisionClass, type ScopedClass } from "./classTest.js";
import { allOf, everyTermOf, type Filter, isPlaceRelation, type PlaceRelation, termsOf } from "./filter/index.js";
import { keysLabelled } from "./labels.js";
import { keysByCoordinate, keysNear } from "./nearKeys.js";
import { type Overlay, type Overlays, overlayOf } from "./overlay.js";
import { keysByPath } from "./pathValues.js";
import { byKeys } from "./runQuery.js";
import { overriddenWithin, siBoundsOf } from "./SortedNumbers.js";
import { type Scope, scopeOfView, viewsIn } from "./scope.js";
import { keysBySeries } from "./seriesKeys.js";

/** Runs an inner filter. */
type Match = (scope: Scope, filter: Filter) => Promise<readonly EntityKey[]>;
type Term<Op extends Filter["op"]> = Extract<Filter, { op: Op }>;

export type BoundClasses = Extract<BoundFilter, { op: "classes" }>;

/** All of these must hold. The classes are also what keeps the matches within the scope. */
export interface BoundQuery {
  classes: BoundClasses;
  terms: BoundFilter[];
  /** For the terms whose answer the files do not give alone. */
  overlays: Overlays;
  everyClass: BoundClasses;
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

const byIds = (values: string[]): BoundFilter => ({ op: "ids", values, rows: values.length });

/**
 * Looks up what a filter names in the revisions that it runs on: classes, properties, the texts that a
 * pattern matches, the entities that an inner filter finds, and what only the project's view knows.
 */
export async function bindFilter(reader: Reader, scope: Scope, filter: Filter, match: Match): Promise<BoundQuery> {
  const binder = new Binder(reader, scope, await classesIn(reader, [...scope.keys()]), match);
  return {
    ...(await binder.conjunction(termsOf(filter))),
    overlays: binder.overlays,
    everyClass: binder.statedClasses(() => true),
  };
}

class Binder {
  readonly overlays = new Map<BoundFilter, Overlay>();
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
  async conjunction(terms: Filter[]): Promise<Pick<BoundQuery, "classes" | "terms">> {
    const tests = terms.flatMap((term) => classTest(term) ?? []);
    return {
      classes: await this.classes((entry) => tests.every((test) => test(entry)), terms.filter(classTest)),
      terms: await this.bindAll(terms.filter((term) => !classTest(term))),
    };
  }

  private bindAll(filters: Filter[]): Promise<BoundFilter[]> {
    return Promise.all(filters.map((filter) => this.bind(filter)));
  }

  private async bind(filter: Filter): Promise<BoundFilter> {
    const test = classTest(filter);
    if (test) return this.classes(test, [filter]);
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
      case "series":
        return byKeys(await keysBySeries(this.reader, this.revisions, filter));
      case "coordinate":
        return byKeys(
          (await Promise.all(this.revisions.map((revision) => keysByCoordinate(this.reader, revision, filter)))).flat(),
        );
      case "related":
        return isPlaceRelation(filter.relation)
          ? this.placed(filter.relation, filter.of)
          : this.related(filter.relation, filter.of);
      case "path":
        return byKeys(await keysByPath(this.reader, await this.match(this.scope, filter.of), filter));
      case "label":
        return this.label(filter.text);
      default:
        return this.search("values" in filter ? filter.values : []);
    }
  }

  /** Where the view shows other values than the files state, those are the ones judged. */
  private async overlaid<Bound extends BoundFilter, Value>(
    term: Bound,
    overridesIn: (revision: Revision, view: ProjectView) => Promise<ReadonlyMap<EntityKey, Value>>,
    passes: (value: Value, key: EntityKey) => boolean,
    likelyIn?: (values: ReadonlyMap<EntityKey, Value>) => EntityKey[],
  ): Promise<Bound> {
    const byRevision = await Promise.all(
      [...this.scope].map(async ([revision, view]) => [revision, await overridesIn(revision, view)] as const),
    );
    const overlay = overlayOf(byRevision, passes, likelyIn);
    if (overlay) this.overlays.set(term, overlay);
    return term;
  }

  private overlaidField<Bound extends BoundFilter>(
    term: Bound,
    field: string,
    passes: (value: Scalar) => boolean,
  ): Promise<Bound> {
    return this.overlaid(
      term,
      (revision, view) => overridesOf(this.reader, revision, field, view),
      (value) => (Array.isArray(value) ? value.some(passes) : value !== undefined && passes(value)),
    );
  }

  private search(words: string[]): Promise<BoundFilter> {
    return this.overlaidField({ op: "search", values: words }, "search", (text) =>
      words.every((word) => String(text).includes(word)),
    );
  }

  private async label(text: string): Promise<BoundFilter> {
    const found = await Promise.all(this.revisions.map((revision) => keysLabelled(this.reader, revision, text)));
    return this.overlaidField(byKeys(found.flat()), "labels", (label) => label === text);
  }

  private async classes(test: (entry: RevisionClass) => boolean, terms: Filter[]): Promise<BoundClasses> {
    const stated = this.statedClasses(test);
    if (!terms.flatMap(everyTermOf).some(({ op }) => op === "classes")) return stated;
    const overridesIn = (revision: Revision) => overridesOf(this.reader, revision, "ifcClass");
    if (!(await Promise.all(this.revisions.map(overridesIn))).some(({ size }) => size)) return stated;
    const entryOf = await classEntriesIn(this.reader, this.revisions);
    return this.overlaid(stated, overridesIn, (_, key) =>
      test({ ...entryOf(key), revision: this.reader.revisionOf(key) }),
    );
  }

  statedClasses(test: (entry: RevisionClass) => boolean): BoundClasses {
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

  private async field({ field, test }: Term<"field">): Promise<BoundFilter> {
    const classKeys = this.allClasses.map(({ key }) => key);
    const onNodes: BoundFilter = { op: "field", field, test: await this.withoutPattern(test, { field, classKeys }) };
    return this.overlaidField(onNodes, field, valueTester(test));
  }

  private async property({ set, name, test, unit }: Term<"property">): Promise<BoundFilter> {
    const named = (await definitionsNamed(this.reader, this.revisions, set, name)).filter(({ filled }) => filled);
    const fitting = named.filter(({ dimension }) => !unit || dimension === unit.dimension);
    const isSet = nameTest(set);
    const edited = unit
      ? await Promise.all(this.revisions.map((revision) => editedDefinitions(this.reader, revision, name)))
      : [];
    const nested = (
      await Promise.all(this.revisions.map((revision) => nestedProperties(this.reader, revision, set, name)))
    ).flat();
    const ofNested = unit ? nested.map(({ property }) => ({ dimension: storedDimensionOf(property.fact) })) : [];
    const known = [...named, ...ofNested, ...edited.flat().filter((definition) => isSet(definition.set))];
    if (unit && known.length && !known.some(({ dimension }) => dimension === unit.dimension)) {
      const found = unique(
        known.map(({ dimension }) => (dimension === undefined ? "no number" : describeDimension(dimension))),
      );
      throw new InputError(
        `The unit ${quoted(unit.symbol)} does not fit ${quoted(String(name))}, whose values have: ${found.join(", ")}.`,
      );
    }
    const definitions = fitting.map(({ key }) => key);
    const share = (nodes: number) =>
      test.is === "present" ? 1 : test.is === "text" && test.how === "in" ? 1 / nodes : 0.1;
    const isIndexed = test.is === "range" || this.revisions.every(hasFoldedLookups);
    const stated: BoundFilter = {
      op: "property",
      definitions,
      sets: unique(fitting.map((definition) => definition.set)),
      seekable: isIndexed && !fitting.some(({ lists }) => lists),
      test: await this.withoutPattern(test, { definitions }),
      rows: fitting.reduce((sum, { uses, nodes }) => sum + uses * share(nodes), 0) / PROPERTY_STEPS,
    };
    const fits = factTester(test);
    const passes = ({ set: inSet, fact }: Property) =>
      isSet(inSet) && fits(fact) && (!unit || storedDimensionOf(fact) === unit.dimension);
    const bounds = siBoundsOf(test);
    const nestedKeys = nested.flatMap(({ property, keys }) => (passes(property) ? keys : []));
    return this.overlaid<BoundFilter, Property[]>(
      nestedKeys.length ? { op: "or", of: [stated, byKeys(nestedKeys)] } : stated,
      (revision) => propertyOverridesOf(this.reader, revision, name),
      (properties) => properties.some(passes),
      bounds && ((overrides) => overriddenWithin(overrides, bounds)),
    );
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
      if (relation === "location")
        return view.everythingIn(matching).then(({ locations, others }) => others.concat(locations));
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
