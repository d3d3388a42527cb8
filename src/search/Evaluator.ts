import type { EntityKey } from "../base/index.js";
import { entityKeyOf, forEachPaced, InputError, isPresent, once, quoted, unique } from "../base/index.js";
import {
  acrossRevisions,
  type ByKey,
  type ClassEntry,
  type ColumnName,
  cellsIn,
  coordinatesIn,
  dimensionsAmong,
  type EntityCells,
  globalIdsIn,
  inIdOrder,
  joinLookups,
  keysByIdIn,
  keysOfRevision,
  type NamedCells,
  type ProjectView,
  type PropertyCell,
  propertyCellsIn,
  type Reader,
} from "../building/index.js";
import { byModel, parseEntityId } from "../identity/index.js";
import type { EntityKind, NameMatch, ValueTest } from "../model/index.js";
import { passesAny, propertyTester, textIn, valueTester } from "../model/index.js";
import { consumersIn } from "../network/index.js";
import { describeDimension } from "../standard/index.js";
import type { Revision } from "../store/index.js";
import { type ClassTest, classTest } from "./classTest.js";
import { allOf, everyTermOf, type Filter, isPlaceRelation, termsOf } from "./filter/index.js";
import { keysNear } from "./nearKeys.js";
import { keysByPath } from "./pathValues.js";
import { keysPlacedIn, keysRelatedTo } from "./relatedKeys.js";
import { type Scope, scopeOfView } from "./scope.js";
import { keysBySeries } from "./seriesKeys.js";

type Term<Op extends Filter["op"]> = Extract<Filter, { op: Op }>;
type KeyTest = ByKey<boolean>;
/** Runs an inner filter. */
type Match = (scope: Scope, filter: Filter) => Promise<readonly EntityKey[]>;

function isAmong(keys: Iterable<EntityKey>): KeyTest {
  const wanted = new Set(keys);
  return (key) => wanted.has(key);
}

/** The one evaluator of filters. Each term becomes a test of a key, which looks at the columns that the term names. */
export class Evaluator {
  private readonly revisions: Revision[];

  constructor(
    private readonly reader: Reader,
    private readonly scope: Scope,
    private readonly match: Match,
  ) {
    this.revisions = [...scope.keys()].sort(byModel);
  }

  /** In order of id. */
  async keysPassing(filter: Filter): Promise<EntityKey[]> {
    const terms = termsOf(filter);
    const [passes, candidates] = await Promise.all([this.testOf(filter), this.candidatesFor(terms)]);
    const found: EntityKey[] = [];
    const visit = (key: EntityKey) => passes(key) && found.push(key);
    await forEachPaced(this.reader.budget, candidates, visit, everyTermOf(filter).length);
    return found;
  }

  /** A superset of the matches, in order of id. What the terms about classes let through is kept for other filters. */
  private async candidatesFor(terms: Filter[]): Promise<readonly EntityKey[]> {
    const [byId, byClass] = [terms.find((term) => term.op === "ids"), terms.filter(classTest)];
    if (byId && "values" in byId) return inIdOrder(this.reader, new Set(await this.keysOfIds(byId.values)));
    if (byClass.length < terms.length) return this.match(this.scope, allOf(...byClass));
    const lists = await Promise.all(this.revisions.map((revision) => keysOfRevision(this.reader, revision)));
    return lists.length === 1 ? (lists[0] as EntityKey[]) : ([] as EntityKey[]).concat(...lists);
  }

  private async testOf(filter: Filter): Promise<KeyTest> {
    const { reader, revisions } = this;
    const ofClass = classTest(filter);
    if (ofClass) return this.classes(ofClass);
    switch (filter.op) {
      case "and":
      case "or": {
        const tests = await Promise.all(filter.of.map((inner) => this.testOf(inner)));
        const decisive = filter.op === "or";
        return (key) => {
          for (const test of tests) if (test(key) === decisive) return decisive;
          return !decisive;
        };
      }
      case "not": {
        const passes = await this.testOf(filter.of);
        return (key) => !passes(key);
      }
      case "ids":
        return isAmong(await this.keysOfIds(filter.values));
      case "globalIds":
        return this.field("globalId", textIn(filter.values, true));
      case "field":
        return this.field(filter.field, filter.test);
      case "label":
        return this.cells("labels", (labels) => labels?.includes(filter.text) ?? false);
      case "search":
        return this.cells("search", (text) => filter.values.every((word) => text?.includes(word)));
      case "property":
        return this.property(filter);
      case "near":
        return this.inEachView((view) => keysNear(reader, view, filter));
      case "consumer":
        return acrossRevisions(revisions, async (revision) => {
          const isConsumer = await consumersIn(this.scope.get(revision) as ProjectView);
          return (ordinal) => isConsumer(entityKeyOf(revision.key, ordinal));
        });
      case "series":
        return isAmong(await keysBySeries(reader, revisions, filter));
      case "coordinate":
        return this.coordinate(filter);
      case "related":
        return this.related(filter);
      case "path":
        return isAmong(await keysByPath(reader, await this.match(this.scope, filter.of), filter));
      default:
        throw new Error(`"${filter.op}" is a term about classes.`);
    }
  }

  private classes(test: ClassTest): Promise<KeyTest> {
    return acrossRevisions(this.revisions, async (revision) => {
      const classes = await this.reader.columns.get(revision, "class");
      const passes = once((entry?: ClassEntry | null) => isPresent(entry) && test(entry, revision));
      return (ordinal) => passes(classes[ordinal]);
    });
  }

  private async cells<Name extends ColumnName>(
    name: Name,
    passes: (cell: EntityCells[Name]) => boolean,
  ): Promise<KeyTest> {
    const cellOf = await cellsIn(this.reader, this.revisions, name);
    return (key) => passes(cellOf(key));
  }

  private async keysOfIds(ids: string[]): Promise<EntityKey[]> {
    const keyOf = await keysByIdIn(this.reader, this.revisions);
    const fits = (id: string, key: EntityKey) => {
      const [revision, number] = [this.reader.revisionOf(key), parseEntityId(id)?.revision];
      return (number ?? revision.number) === revision.number;
    };
    return ids.flatMap((id) => [keyOf(id)].filter((key): key is EntityKey => key !== undefined && fits(id, key)));
  }

  private field(field: string, test: ValueTest): Promise<KeyTest> {
    const passes = valueTester(test);
    if (field !== "globalId") return this.cells(`field ${field}`, (value) => passesAny(passes, value));
    return acrossRevisions(this.revisions, async (revision) => {
      const globalIdOf = await globalIdsIn(this.reader, revision);
      return (ordinal) => passes(globalIdOf(ordinal));
    });
  }

  private async property({ set, name, test, unit }: Term<"property">): Promise<KeyTest> {
    const named = await Promise.all(
      this.revisions.map((revision) => propertyCellsIn(this.reader, revision, set, name)),
    );
    if (unit) checkUnitFits(unit, name, named.flat());
    const fits = propertyTester(test);
    const passes = (cell: PropertyCell) => (!unit || cell.dimension === unit.dimension) && fits(cell);
    const lookups = named.map((columns) => (ordinal: number) => {
      for (const { cells } of columns) if (cells[ordinal]?.some(passes)) return true;
      return false;
    });
    return joinLookups(this.revisions, lookups);
  }

  private coordinate({ axis, test }: Term<"coordinate">): Promise<KeyTest> {
    const passes = valueTester(test);
    return acrossRevisions(this.revisions, async (revision) => {
      const coordinateAt = await coordinatesIn(this.reader, revision, axis);
      return (ordinal) => passesAny(passes, coordinateAt(ordinal));
    });
  }

  private async related({ relation, of }: Term<"related">): Promise<KeyTest> {
    const ofKind = (kind: EntityKind) => allOf(of, { op: "kind", kind });
    // A place may be named by another model of the project than the one that holds the element.
    if (isPlaceRelation(relation))
      return this.inEachView(async (view) =>
        keysPlacedIn(view, await this.match(scopeOfView(view), ofKind("Location")), relation),
      );
    const ofTargets = relation === "system" ? ofKind("System") : relation === "group" ? ofKind("Group") : of;
    const targets = await this.match(this.scope, ofTargets);
    return isAmong(await keysRelatedTo(this.reader, targets, relation));
  }

  /** Each revision goes by what the view that it is searched in gives. */
  private inEachView(find: (view: ProjectView) => Promise<EntityKey[]>): Promise<KeyTest> {
    const foundIn = once(async (view: ProjectView) => new Set(await find(view)));
    return acrossRevisions(this.revisions, async (revision) => {
      const found = await foundIn(this.scope.get(revision) as ProjectView);
      return (ordinal) => found.has(entityKeyOf(revision.key, ordinal));
    });
  }
}

/** A unit that no value can be compared in is a mistake, and not an empty answer. */
function checkUnitFits(unit: { symbol: string; dimension: string }, name: NameMatch, columns: NamedCells[]): void {
  const found = dimensionsAmong(columns, unit.dimension);
  const described = found.map((dimension) => (dimension === undefined ? "no number" : describeDimension(dimension)));
  if (found.length && !found.includes(unit.dimension))
    throw new InputError(
      `The unit ${quoted(unit.symbol)} does not fit ${quoted(String(name))}, whose values have: ${unique(described).join(", ")}.`,
    );
}
