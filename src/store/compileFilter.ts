import {
  ascendingKeys,
  CASE_TWINS,
  type ClassKey,
  type DefinitionKey,
  type EntityKey,
  foldCase,
} from "../base/index.js";
import type { ValueTest } from "../model/index.js";
import type { CypherParameters } from "./connection/index.js";
import type { Database } from "./Database.js";
import { lookupText } from "./lookupText.js";

/**
 * A filter whose names have been looked up in the revisions that it runs on. `rows` estimates how many entities
 * a term leads to, by which the compiler chooses where to start.
 */
export type BoundFilter =
  | { op: "and" | "or"; of: BoundFilter[] }
  | { op: "not"; of: BoundFilter }
  | { op: "classes"; values: ClassKey[]; rows: number }
  | { op: "keys"; values: readonly EntityKey[]; rows: number }
  | { op: "ids"; values: string[]; rows: number }
  | { op: "search"; values: string[] }
  | { op: "field"; field: string; test: ValueTest }
  /** `seekable`: the index holds each value as the test needs it. It holds no lists. */
  | { op: "property"; definitions: DefinitionKey[]; sets: string[]; seekable: boolean; test: ValueTest; rows: number }
  | { op: "related"; relation: EdgeRelation; keys: readonly EntityKey[]; rows: number };

/** `within` is all that is in the match, at any depth, and the match itself if anything is. */
export type EdgeRelation = "type" | "container" | "system" | "group" | "parent" | "part" | "within";

const HOLDS = "HAS_PART|HAS_PORT|CONTAINS|HOSTS";

/** From the other entity, `t`, to the one that is filtered, `e`. */
const PATTERNS: Record<EdgeRelation, string> = {
  type: "(t)<-[:HAS_TYPE]-(e)",
  container: "(t)-[:CONTAINS]->(e)",
  system: "(t)-[:HAS_MEMBER]->(e)",
  group: "(t)-[:HAS_MEMBER]->(e)",
  parent: "(t)-[:HAS_PART|HAS_PORT]->(e)",
  part: "(t)<-[:HAS_PART]-(e)",
  within: `(t WHERE EXISTS { (t)-[:${HOLDS}]->() })-[:${HOLDS}*0..]->(e)`,
};
const INDEXED = { classes: "classKey", keys: "key", ids: "id" };
const SIGNS = { lt: "<", lte: "<=", gt: ">", gte: ">=" };
const TEXT_OPERATORS = { in: "IN", contains: "CONTAINS", startsWith: "STARTS WITH" };

function rowsOf(filter: BoundFilter): number {
  if (filter.op === "and") return Math.min(...filter.of.map(rowsOf));
  if (filter.op === "or") return filter.of.reduce((sum, inner) => sum + rowsOf(inner), 0);
  return "rows" in filter ? filter.rows : Infinity;
}

/** The one place where a filter becomes Cypher. Every value, and every name of a user's, is a parameter. */
class Compiler {
  readonly parameters: CypherParameters = {};

  private parameter(value: unknown): string {
    const name = `p${Object.keys(this.parameters).length}`;
    this.parameters[name] = value;
    return `$${name}`;
  }

  /** Clauses that bind `e` to exactly the matches, starting from an index. `rowsOf(filter)` must be finite. */
  source(filter: BoundFilter): string {
    switch (filter.op) {
      case "and": {
        const [start, ...rest] = filter.of.toSorted((a, b) => Math.min(rowsOf(a), 1e18) - Math.min(rowsOf(b), 1e18));
        return `${this.source(start as BoundFilter)}\nWITH DISTINCT e WHERE ${this.predicate({ op: "and", of: rest })}`;
      }
      case "or":
        return `CALL () {\n${filter.of.map((inner) => `${this.source(inner)}\nRETURN e`).join("\nUNION\n")}\n}`;
      case "classes":
      case "keys":
        return `MATCH (e:Entity) USING INDEX e:Entity(${INDEXED[filter.op]}) WHERE ${this.predicate(filter)}`;
      case "ids":
        return `MATCH (e:Entity) USING INDEX e:Entity(id, revision) WHERE ${this.predicate(filter)} AND e.revision IS NOT NULL`;
      case "related":
        return `MATCH (t:Entity) USING INDEX t:Entity(key) WHERE t.key IN ${this.parameter(filter.keys)}\nWITH t MATCH ${PATTERNS[filter.relation]}`;
      case "property":
        return [
          "MATCH (p:Property) USING INDEX p:Property(definition, lookup)",
          `WHERE p.definition IN ${this.parameter(filter.definitions)} AND ${(filter.seekable && this.seek(filter.test)) || "p.lookup IS NOT NULL"}`,
          `WITH p WHERE ${this.propertyTest(filter.test, "p")}`,
          "WITH DISTINCT p MATCH (p)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET|HAS_FILE_SET]-(e)",
        ].join("\n");
      default:
        throw new Error(`A filter cannot start from "${filter.op}".`);
    }
  }

  /** Never null, so that NOT means what it says. */
  private predicate(filter: BoundFilter): string {
    switch (filter.op) {
      case "and":
      case "or": {
        // What a node can answer by itself goes before what follows edges.
        const terms = filter.of.toSorted((a, b) => Number(a.op === "property") - Number(b.op === "property"));
        return `(${terms.map((inner) => this.predicate(inner)).join(` ${filter.op.toUpperCase()} `) || filter.op === "and"})`;
      }
      case "not":
        return `(NOT ${this.predicate(filter.of)})`;
      case "classes":
      case "keys":
      case "ids":
        return `e.${INDEXED[filter.op]} IN ${this.parameter(filter.values)}`;
      case "search":
        return `all(word IN ${this.parameter(filter.values)} WHERE e.search CONTAINS word)`;
      case "field": {
        // Where the graph shows an edit, the file's value stands beside it.
        const value = `coalesce(e[${this.parameter(`file.${filter.field}`)}], e[${this.parameter(filter.field)}])`;
        return this.test(filter.test, value, value);
      }
      case "related":
        return `EXISTS { MATCH ${PATTERNS[filter.relation].replaceAll("(t", "(other")} WHERE other.key IN ${this.parameter(filter.keys)} }`;
      case "property":
        return `EXISTS { MATCH (e)-[:HAS_PROPERTY_SET|HAS_FILE_SET]->(s) WHERE s.name IN ${this.parameter(filter.sets)} MATCH (s)-[:HAS_PROPERTY]->(q) WHERE q.definition IN ${this.parameter(filter.definitions)} AND ${this.propertyTest(filter.test, "q")} }`;
    }
  }

  /** A repeat stands behind the value that is shown, and is never judged. */
  private propertyTest(test: ValueTest, node: string): string {
    return `${node}.repeat IS NULL AND ${this.test(test, `${node}.value`, `${node}.si`)}`;
  }

  /** As `foldCase`, less the twins that cannot bear on the texts sought. */
  private folded(item: string, sought: string[]): string {
    const twins = CASE_TWINS.filter(([, plain]) => sought.some((text) => text.includes(plain.charAt(0))));
    return twins.reduce((inner, [twin, plain]) => `replace(${inner}, '${twin}', '${plain}')`, `toLower(${item})`);
  }

  private test(test: ValueTest, value: string, si: string): string {
    // `[] + x` is a list whether x is one or not.
    const someItem = (of: string, condition: string) => `coalesce(any(v IN [] + ${of} WHERE ${condition}), false)`;
    switch (test.is) {
      case "present":
        return `coalesce(${value} <> [], false)`;
      case "all":
      case "any":
        return `(${test.of.map((inner) => this.test(inner, value, si)).join(test.is === "all" ? " AND " : " OR ")})`;
      case "boolean":
        return someItem(value, `v = ${this.parameter(test.value)}`);
      case "range":
        return someItem(test.asWritten ? value : si, this.within("v", test.bounds));
      case "text": {
        const values = test.exactCase ? test.values : test.values.map(foldCase);
        const item = test.exactCase ? "v" : `CASE WHEN v IS :: STRING THEN ${this.folded("v", values)} END`;
        return someItem(
          value,
          `${item} ${TEXT_OPERATORS[test.how]} ${this.parameter(test.how === "in" ? values : values[0])}`,
        );
      }
      case "pattern":
        // Java's regular expressions can backtrack without end, and no time-out stops them.
        throw new Error("A pattern must be bound to the texts that match it.");
    }
  }

  private within(item: string, bounds: Extract<ValueTest, { is: "range" }>["bounds"]): string {
    const given = (["gt", "gte", "lt", "lte"] as const).filter((bound) => bounds[bound] !== undefined);
    return given.map((bound) => `${item} ${SIGNS[bound]} ${this.parameter(bounds[bound])}`).join(" AND ");
  }

  /** A condition on the index that every passing value meets, if there is one. */
  private seek(test: ValueTest): string | null {
    if (test.is === "all") return this.seek(test.of[0] as ValueTest);
    if (test.is === "boolean") return `p.lookup = ${this.parameter(test.value)}`;
    if (test.is === "range") return test.asWritten ? null : this.within("p.lookup", test.bounds);
    if (test.is !== "text" || test.how === "contains") return null;
    const texts = test.values.map(lookupText);
    return test.how === "in"
      ? `p.lookup IN ${this.parameter(texts)}`
      : `p.lookup STARTS WITH ${this.parameter(texts[0])}`;
  }
}

export function compileFilter(filter: BoundFilter): { text: string; parameters: CypherParameters } {
  const compiler = new Compiler();
  // The driver decodes floats several times as fast as integers.
  const text = `${compiler.source(filter)}\nWITH DISTINCT e\nRETURN collect(toFloat(e.key)) AS keys`;
  return { text, parameters: compiler.parameters };
}

/** In ascending order. */
export async function matchingKeys(database: Database, filter: BoundFilter): Promise<EntityKey[]> {
  const { text, parameters } = compileFilter(filter);
  const [row] = await database.read<{ keys: EntityKey[] }>({ text }, parameters);
  return ascendingKeys(row?.keys ?? []);
}
