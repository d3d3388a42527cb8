import { DEFAULT_FILE_LIMITS } from "./FileError.js";
import { InputError, quoted } from "./InputError.js";

/** Each number's environment variable, its default, and its least value where that is not 1. */
export const NUMBER_SETTINGS = {
  uploadBytes: ["PLENUM_MAX_UPLOAD_BYTES", 4 * 2 ** 30],
  inflatedBytes: ["PLENUM_MAX_INFLATED_BYTES", DEFAULT_FILE_LIMITS.inflatedBytes],
  recordBytes: ["PLENUM_MAX_RECORD_BYTES", DEFAULT_FILE_LIMITS.recordBytes],
  stringBytes: ["PLENUM_MAX_STRING_BYTES", DEFAULT_FILE_LIMITS.stringBytes],
  nesting: ["PLENUM_MAX_FILE_NESTING", DEFAULT_FILE_LIMITS.nesting],
  importMemoryMb: ["PLENUM_MAX_IMPORT_MEMORY_MB", 4096, 32],
  geometry: ["PLENUM_GEOMETRY", 1, 0],
  geometryMemoryMb: ["PLENUM_MAX_GEOMETRY_MEMORY_MB", 4096, 16],
  geometrySeconds: ["PLENUM_MAX_GEOMETRY_SECONDS", 3600],
  bodySeconds: ["PLENUM_MAX_BODY_SECONDS", 30],
  importsWaiting: ["PLENUM_MAX_IMPORTS_WAITING", 64, 0],
  requestBytes: ["PLENUM_MAX_REQUEST_BYTES", 16 * 2 ** 20],
  queryTokens: ["PLENUM_MAX_QUERY_TOKENS", 50_000],
  queryFields: ["PLENUM_MAX_QUERY_FIELDS", 2000],
  queryDepth: ["PLENUM_MAX_QUERY_DEPTH", 24],
  queryCost: ["PLENUM_MAX_QUERY_COST", 1_000_000],
  resultObjects: ["PLENUM_MAX_RESULT_OBJECTS", 500_000],
  requestSeconds: ["PLENUM_MAX_REQUEST_SECONDS", 60],
  requestWork: ["PLENUM_MAX_REQUEST_WORK", 200_000_000],
  answerBytes: ["PLENUM_MAX_ANSWER_BYTES", 128 * 2 ** 20],
  filterDepth: ["PLENUM_MAX_FILTER_DEPTH", 12],
  filterTerms: ["PLENUM_MAX_FILTER_TERMS", 500],
  references: ["PLENUM_MAX_REFERENCES", 10_000],
  readings: ["PLENUM_MAX_READINGS", 200_000],
  trendBytes: ["PLENUM_MAX_TREND_BYTES", 256 * 2 ** 20],
  untiedPoints: ["PLENUM_MAX_UNTIED_POINTS", 10_000, 0],
  untiedReadings: ["PLENUM_MAX_UNTIED_READINGS", 10_000],
  subscribers: ["PLENUM_MAX_SUBSCRIBERS", 5000, 0],
  queuedMessages: ["PLENUM_MAX_QUEUED_MESSAGES", 100_000],
  edits: ["PLENUM_MAX_EDITS", 200_000],
  sheetBytes: ["PLENUM_MAX_SHEET_BYTES", 64 * 2 ** 20],
  idsBytes: ["PLENUM_MAX_IDS_BYTES", 16 * 2 ** 20],
  requirementSets: ["PLENUM_MAX_REQUIREMENT_SETS", 50],
  requestsPerMinute: ["PLENUM_MAX_REQUESTS_PER_MINUTE", 120_000],
  databaseTimeoutMs: ["PLENUM_DATABASE_TIMEOUT_MS", 30_000],
  freeDiskMb: ["PLENUM_MIN_FREE_DISK_MB", 128, 0],
  cacheMb: ["PLENUM_CACHE_MB", 512, 0],
  leaseSeconds: ["PLENUM_IMPORT_LEASE_SECONDS", 60, 3],
  sweepGraceSeconds: ["PLENUM_SWEEP_GRACE_SECONDS", 900, 0],
  sweepEverySeconds: ["PLENUM_SWEEP_EVERY_SECONDS", 60],
  trustedProxies: ["PLENUM_TRUSTED_PROXIES", 0, 0],
} as const satisfies Record<string, readonly [variable: string, fallback: number, least?: number]>;

export type Limits = Record<keyof typeof NUMBER_SETTINGS, number>;

export interface JwtSettings {
  jwksUrl: string;
  issuer: string;
  audience: string;
  /** Where it is set, a token without this claim has no project. */
  projectsClaim?: string;
}

export interface Settings extends Limits {
  corsOrigins: string[];
  allowedHosts: string[];
  logLevel: string;
  jwt?: JwtSettings;
}

export type Environment = Record<string, string | undefined>;

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];
const listIn = (text = "") =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

/** Checks every setting once, at the start. */
export function readSettings(env: Environment): Settings {
  const numbers = Object.entries(NUMBER_SETTINGS).map(([name, [variable, fallback, least = 1]]) => {
    const text = env[variable]?.trim();
    if (text && !(/^\d+$/.test(text) && Number(text) >= least)) {
      throw new InputError(`${variable} must be a whole number of at least ${least}; got ${quoted(text)}.`);
    }
    return [name, text ? Number(text) : fallback];
  });
  const logLevel = env.PLENUM_LOG_LEVEL || (process.stderr.isTTY ? "warn" : "info");
  if (!LOG_LEVELS.includes(logLevel))
    throw new InputError(`PLENUM_LOG_LEVEL must be one of ${LOG_LEVELS.join(", ")}; got ${quoted(logLevel)}.`);
  const corsOrigins = listIn(env.PLENUM_CORS_ORIGINS).map((origin) => {
    if (!/^https?:\/\/[^/*]+\/?$/.test(origin) || !URL.canParse(origin)) {
      throw new InputError(
        `PLENUM_CORS_ORIGINS must list origins such as https://dashboard.example.com; got ${quoted(origin)}.`,
      );
    }
    return new URL(origin).origin;
  });
  const allowedHosts = listIn(env.PLENUM_ALLOWED_HOSTS?.toLowerCase());
  return { ...(Object.fromEntries(numbers) as Limits), corsOrigins, allowedHosts, logLevel, jwt: jwtSettings(env) };
}

function jwtSettings(env: Environment): JwtSettings | undefined {
  const { PLENUM_JWT_JWKS_URL: jwksUrl, PLENUM_JWT_ISSUER: issuer, PLENUM_JWT_AUDIENCE: audience } = env;
  if (!jwksUrl && !issuer && !audience) return undefined;
  if (!jwksUrl || !issuer || !audience || !URL.canParse(jwksUrl)) {
    throw new InputError(
      "Set all three of PLENUM_JWT_JWKS_URL (an address), PLENUM_JWT_ISSUER and PLENUM_JWT_AUDIENCE, or none.",
    );
  }
  return { jwksUrl, issuer, audience, projectsClaim: env.PLENUM_JWT_PROJECTS_CLAIM?.trim() || undefined };
}
