import { DatabaseError, InputError } from "../../base/index.js";
import { isSilence, storyOf } from "./retries.js";

type Explanation = [pattern: RegExp, code: DatabaseError["code"], message: string];

/** The first that fits. */
const EXPLANATIONS: Explanation[] = [
  [
    /No space left on device|not enough space on the disk/i,
    "STORAGE_FULL",
    "Neo4j's disk is full. Make room there, and try again.",
  ],
  [
    /exceeded the logical size limit/,
    "STORAGE_FULL",
    "The database has as many nodes or relationships as its Aura tier allows. Take a larger tier, or drop old revisions with `plenum prune`.",
  ],
  [
    /CredentialsExpired/,
    "STORE_UNUSABLE",
    "The password of the Neo4j user has expired. Change it in Neo4j, and then in NEO4J_PASSWORD.",
  ],
  [
    /AuthenticationRateLimit/,
    "STORE_UNUSABLE",
    "Neo4j has locked the user out for a moment, after too many wrong passwords. Check NEO4J_PASSWORD.",
  ],
  [
    /ForbiddenOnReadOnlyDatabase|WriteOnReadOnlyAccessDatabase|NotALeader/,
    "DATABASE_UNAVAILABLE",
    "This Neo4j server takes no writes now. For a cluster, start NEO4J_URI with neo4j://, which finds the leader.",
  ],
  [
    /Security\.Forbidden/,
    "STORE_UNUSABLE",
    "Neo4j took the login, but the user lacks a right. Plenum needs to read, write, and make labels, indexes and constraints.",
  ],
  [/Security\./, "STORE_UNUSABLE", "Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD."],
  [/DatabaseNotFound/, "STORE_UNUSABLE", "Neo4j has no such database. Check NEO4J_DATABASE."],
  [
    /certificate/i,
    "STORE_UNUSABLE",
    "Neo4j's TLS certificate is not trusted. Name its authority in NODE_EXTRA_CA_CERTS, or for a self-signed one start NEO4J_URI with neo4j+ssc://.",
  ],
  [
    /before secure TLS connection|wrong version number|SSL routines/,
    "STORE_UNUSABLE",
    "NEO4J_URI asks for TLS, and the server does not speak it. Take the +s out of the address, or turn TLS on in Neo4j.",
  ],
  [/Server responded HTTP/, "STORE_UNUSABLE", "NEO4J_URI names Neo4j's HTTP port. Use its Bolt port, usually 7687."],
  [
    /MemoryPoolOutOfMemoryError/,
    "DATABASE_UNAVAILABLE",
    "Neo4j is short of memory for this. Try again shortly, ask for less, or give it a larger heap.",
  ],
  [
    /LockClientStopped|LockAcquisitionTimeout/,
    "DATABASE_UNAVAILABLE",
    "Neo4j ended the work while it waited for other work. Try again.",
  ],
  [
    /^(ServiceUnavailable|SessionExpired|N\/A)|TransientError|Transaction\.(Terminated|Transaction(CommitFailed|LogError|StartFailed))|critical error/,
    "DATABASE_UNAVAILABLE",
    "The database cannot be reached. Try again shortly.",
  ],
];

export const noAnswer = (cause: unknown): DatabaseError =>
  new DatabaseError("DATABASE_UNAVAILABLE", "The database does not answer.", { cause });

/** An error that names the cause in a user's terms, or the same error if it is none of Neo4j's that we know. */
export function explainFailure(cause: unknown, timeoutMs: number, tookMs: number): unknown {
  if (isSilence(cause)) return noAnswer(cause);
  const story = storyOf(cause);
  // A wait for a lock ends with one code, whether its time is up or Neo4j stops it for another reason.
  const isTimeUp = /LockClientStopped/.test(story) && tookMs >= timeoutMs;
  if (isTimeUp || /TransactionTimedOut/.test(story)) {
    const message = `The database took longer than ${timeoutMs} ms (PLENUM_DATABASE_TIMEOUT_MS). Ask for less, or narrow the filter.`;
    return new DatabaseError("TIMEOUT", message, { cause });
  }
  if (/InvalidBookmark/.test(story)) return new InputError("Plenum-Bookmark must be sent back as it was received.");
  const found = EXPLANATIONS.find(([pattern]) => pattern.test(story));
  return found ? new DatabaseError(found[1], found[2], { cause }) : cause;
}
