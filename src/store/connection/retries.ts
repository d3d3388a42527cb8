// The driver says which failures are worth another try. Its own loop is not used, because that also sends a
// transaction again whose commit went unanswered, which would store it twice.
import { isRetryableError, Neo4jError } from "neo4j-driver";

/** Neo4j said nothing at all for too long. */
export class Silence extends Error {}

export const isSilence = (error: unknown): boolean =>
  error instanceof Silence || (error instanceof Neo4jError && /acquisition timed out/.test(error.message));

/** With `neo4j://` the driver wraps what the server said, so the whole chain of causes counts. */
export function storyOf(error: unknown): string {
  if (!(error instanceof Neo4jError)) return "";
  return `${error.code}: ${error.message} ${storyOf(error.cause)}`;
}

/** The transaction is known to have left nothing behind: the server said so, or it was never sent. */
const LEFT_NOTHING = new RegExp(
  [
    "DeadlockDetected|Transaction\\.Outdated|LockAcquisitionTimeout|NoThreadsAvailable|MemoryPoolOutOfMemoryError",
    "NotALeader|ForbiddenOnReadOnlyDatabase|LeaderSwitch|LeaseExpired|AuthorizationExpired",
    "acquisition timed out|Failed to obtain connection towards|Could not perform discovery|ECONNREFUSED",
  ].join("|"),
);
/** On `bolt://` the driver does not retry these, but an address that a proxy points at the leader is worth it. */
const NO_LEADER_HERE = /NotALeader/;
/** Trying for longer would only keep the caller from hearing that the database is away. */
const NOBODY_THERE = /^ServiceUnavailable|DatabaseUnavailable/;
const TRIES_FOR_NOBODY = 3;

export function isWorthRetrying(error: unknown, tries: number, mayHaveCommitted: boolean): boolean {
  const story = storyOf(error);
  if (mayHaveCommitted && !LEFT_NOTHING.test(story)) return false;
  if (NOBODY_THERE.test(story)) return tries < TRIES_FOR_NOBODY;
  return isRetryableError(error) || isSilence(error) || NO_LEADER_HERE.test(story);
}

export const pauseAfter = (tries: number): number => Math.random() * Math.min(1000, 10 * 2 ** tries);
