import {
  type EntityKey,
  entityKeyOf,
  forEachPaced,
  InputError,
  isPresent,
  once,
  ordinalOf,
  quoted,
  revisionKeyOf,
  unique,
} from "../base/index.js";
import type { ColumnName, EntityCells, NamedCells, ProjectView, PropertyCell, Reader } from "../building/index.js";
import {
  classIndexOf,
  coordinatesIn,
  dimensionsAmong,
  globalIdsIn,
  inIdOrder,
  keysByIdIn,
  propertyCellsIn,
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
/** Gives the test of one revision's entities. An ordinal is a small integer, which is much quicker to pass on than a key. */
type Test = (revision: Revision) => (ordinal: number) => boolean;
/** Runs an inner filter. */
type Match = (scope: Scope, filter: Filter) => Promise<readonly EntityKey[]>;

function isAmong(keys: Iterable<EntityKey>): Test {
  const wanted = new Set(keys);
  return (revision) => (ordinal) => wanted.has(entityKeyOf(revision.key, ordinal));
}

/** The one evaluator of filters. Each term becomes a test of an entity, which looks at the columns that the term names. */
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
    const [byClass, others] = [terms.filter(classTest), terms.filter((term) => !classTest(term))];
    const byId = terms.find((term) => term.op === "ids") as { values: string[] } | undefined;
    const [test, named] = await Promise.all([
      this.testOf(byId ? filter : allOf(...others)),
      byId && this.keysOfIds(byId.values).then((keys) => inIdOrder(this.reader, new Set(keys))),
    ]);
    const found: EntityKey[] = [];
    for (const revision of this.revisions) {
      const candidates =
        named?.filter((key) => revisionKeyOf(key) === revision.key).map(ordinalOf) ??
        (await this.ordinalsPassing(revision, classTest(allOf(...byClass)) as ClassTest));
      const passes = test(revision);
      const visit = (ordinal: number) => {
        if (passes(ordinal)) found.push(entityKeyOf(revision.key, ordinal));
      };
      await forEachPaced(this.reader.budget, candidates, visit, everyTermOf(filter).length);
    }
    return found;
  }

  /** In order of id. Every filter names a kind, so the terms about classes go first, in a loop of their own. */
  private async ordinalsPassing(revision: Revision, test: ClassTest): Promise<Int32Array> {
    const [{ ordinals }, { entries, picks }] = await Promise.all([
      this.reader.idOrderOf(revision),
      classIndexOf(this.reader, revision),
    ]);
    const passes = Uint8Array.from(entries, (entry) => Number(isPresent(entry) && test(entry, revision)));
    const found = new Int32Array(passes.includes(1) ? ordinals.length : 0);
    let count = 0;
    for (let rank = 0; rank < found.length; rank++) {
      const ordinal = ordinals[rank] as number;
      if (passes[picks[ordinal] as number]) found[count++] = ordinal;
    }
    return found.subarray(0, count);
  }

  private async inEachRevision(make: (revision: Revision) => Promise<ReturnType<Test>>): Promise<Test> {
    const tests = await Promise.all(this.revisions.map(make));
    return (revision) => tests[this.revisions.indexOf(revision)] as ReturnType<Test>;
  }

  private async testOf(filter: Filter): Promise<Test> {
    const { reader, revisions } = this;
    const ofClass = classTest(filter);
    if (ofClass) return this.classes(ofClass);
    switch (filter.op) {
      case "and":
      case "or": {
        const tests = await Promise.all(filter.of.map((inner) => this.testOf(inner)));
        const decisive = filter.op === "or";
        return (revision) => {
          const all = tests.map((test) => test(revision));
          if (all.length === 1) return all[0] as ReturnType<Test>;
          return (ordinal) => {
            for (const passes of all) if (passes(ordinal) === decisive) return decisive;
            return !decisive;
          };
        };
      }
      case "not": {
        const test = await this.testOf(filter.of);
        return (revision) => {
          const passes = test(revision);
          return (ordinal) => !passes(ordinal);
        };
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
        return this.inEachRevision(async (revision) => {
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

  private classes(test: ClassTest): Promise<Test> {
    return this.inEachRevision(async (revision) => {
      const { entries, picks } = await classIndexOf(this.reader, revision);
      const passes = entries.map((entry) => isPresent(entry) && test(entry, revision));
      return (ordinal) => passes[picks[ordinal] as number] as boolean;
    });
  }

  private cells<Name extends ColumnName>(name: Name, passes: (cell: EntityCells[Name]) => boolean): Promise<Test> {
    return this.inEachRevision(async (revision) => {
      const cells = await this.reader.columns.get(revision, name);
      return (ordinal) => passes(cells[ordinal] as EntityCells[Name]);
    });
  }

  private async keysOfIds(ids: string[]): Promise<EntityKey[]> {
    const keyOf = await keysByIdIn(this.reader, this.revisions);
    const fits = (id: string, key: EntityKey) => {
      const [revision, number] = [this.reader.revisionOf(key), parseEntityId(id)?.revision];
      return (number ?? revision.number) === revision.number;
    };
    return ids.flatMap((id) => [keyOf(id)].filter((key): key is EntityKey => key !== undefined && fits(id, key)));
  }

  private field(field: string, test: ValueTest): Promise<Test> {
    const passes = valueTester(test);
    if (field !== "globalId") return this.cells(`field ${field}`, (value) => passesAny(passes, value));
    return this.inEachRevision(async (revision) => {
      const globalIdOf = await globalIdsIn(this.reader, revision);
      return (ordinal) => passes(globalIdOf(ordinal));
    });
  }

  private async property({ set, name, test, unit }: Term<"property">): Promise<Test> {
    const named = await Promise.all(
      this.revisions.map((revision) => propertyCellsIn(this.reader, revision, set, name)),
    );
    if (unit) checkUnitFits(unit, name, named.flat());
    const fits = propertyTester(test);
    const passes = (cell: PropertyCell) => (!unit || cell.dimension === unit.dimension) && fits(cell);
    return (revision) => {
      const columns = (named[this.revisions.indexOf(revision)] as NamedCells[]).map(({ cells }) => cells);
      return (ordinal) => {
        for (const cells of columns) {
          const held = cells[ordinal];
          if (held) for (const cell of held) if (passes(cell)) return true;
        }
        return false;
      };
    };
  }

  private coordinate({ axis, test }: Term<"coordinate">): Promise<Test> {
    const passes = valueTester(test);
    return this.inEachRevision(async (revision) => {
      const coordinateAt = await coordinatesIn(this.reader, revision, axis);
      return (ordinal) => passesAny(passes, coordinateAt(ordinal));
    });
  }

  private async related({ relation, of }: Term<"related">): Promise<Test> {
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
  private inEachView(find: (view: ProjectView) => Promise<EntityKey[]>): Promise<Test> {
    const foundIn = once(async (view: ProjectView) => new Set(await find(view)));
    return this.inEachRevision(async (revision) => {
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
