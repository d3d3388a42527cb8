import { readFileSync } from "node:fs";
import { once } from "../../base/index.js";

/** The name of a file in cypher/, or text that was built in code. */
export type Statement = string | { text: string };
export type CypherParameters = Record<string, unknown>;
export type Run = <Row>(statement: Statement, parameters?: CypherParameters) => Promise<Row[]>;

export const CYPHER_FOLDER = new URL("../../../cypher/", import.meta.url);

const fileText = once((name: string) => readFileSync(new URL(`${name}.cypher`, CYPHER_FOLDER), "utf8"));

/**
 * Neo4j plans a statement again whenever the store has grown a few times over, as it does with each early import.
 * These start from the same indexes in a store of any size, so their first plan is kept.
 */
const plannedOnce = once((name: string) => `CYPHER replan=skip ${fileText(name)}`);

export const cypherOf = (statement: Statement): string =>
  typeof statement === "string" ? plannedOnce(statement) : statement.text;

/** Upkeep takes little room or frees some, and goes on when a disk is too full for growth. */
export type Effect = "none" | "upkeep" | "growth";

const LOCKS_ONLY = ["store/snapshot", "series/lock-all"];
const UPKEEP =
  /^(sweep|tokens|events|store|webhooks|leases|erase|upgrade)\/|^(jobs\/update|drafts\/discard|commits\/reserve|graph\/(begin|finish))$/;

const effectOfFile = once((name: string): Effect => {
  if (LOCKS_ONLY.includes(name) || !/\b(CREATE|MERGE|SET|REMOVE|DELETE)\b/.test(fileText(name))) return "none";
  return UPKEEP.test(name) ? "upkeep" : "growth";
});

/** For the one use of a statement that frees room. */
export const asUpkeep = (name: string): Statement => ({ text: plannedOnce(name) });

/** What is built in code only sets the store up, or deletes. */
export const effectOf = (statement: Statement): Effect =>
  typeof statement === "string" ? effectOfFile(statement) : "upkeep";
