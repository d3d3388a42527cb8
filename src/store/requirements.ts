import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { InputError } from "../base/index.js";
import type { ModelVerdicts, RequirementOutline } from "../model/index.js";
import { fromStored, toStored } from "./blobs.js";
import { changeStore, countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";
import type { Sized } from "./nodeReads.js";
import type { Revision } from "./records.js";
import type { Project } from "./Snapshots.js";

/** Raise it with any change to how requirements are judged: every project is then checked again. */
const CHECKER_VERSION = 1;

type Checked = Pick<Project, "revisions" | "version" | "editVersion" | "requirementsVersion" | "checkedStamp">;

/** Names all that the results of a project's requirements rest on. */
export const checkStampOf = ({ revisions, version, editVersion = 0, requirementsVersion }: Checked): string =>
  `${CHECKER_VERSION}: ${revisions.map(({ key }) => key).sort()} e${editVersion} v${version} r${requirementsVersion}`;

export const hasCheckedRequirements = (project: Checked): boolean =>
  !project.requirementsVersion || project.checkedStamp === checkStampOf(project);

/** What a model's verdicts on one set rest on, given a digest of its edits. */
export const verdictStampOf = (revision: Revision, edits: number): string =>
  `${CHECKER_VERSION}: ${revision.key} ${edits}`;

/** As a backup holds it. */
export interface RequirementFile {
  project: string;
  name: string;
  /** A RequirementOutline as JSON. */
  outline: string;
  /** The IDS file, as base64. */
  bytes: string;
}

export interface StoredRequirements {
  name: string;
  /** Rises each time that the set is replaced. */
  version: number;
  outline: RequirementOutline;
  models: ModelVerdicts[];
}

export const writeRequirements = (run: Run, version: number, file: RequirementFile) =>
  run<{ count: number }>("requirements/write", { ...file, version });

/** A set of the same name is replaced, and its results go with it. */
export function putRequirements(database: Database, file: RequirementFile, most: number): Promise<void> {
  return changeStore(database, async (run, version) => {
    if (countIn(await writeRequirements(run, version, file)) > most)
      throw new InputError(
        `A project may have ${most} requirement sets (PLENUM_MAX_REQUIREMENT_SETS).`,
        "LIMIT_EXCEEDED",
      );
  });
}

export const removeRequirements = (database: Database, project: string, name: string): Promise<boolean> =>
  changeStore(
    database,
    async (run, version) => countIn(await run("requirements/remove", { project, name, version })) > 0,
  );

export async function readIdsFile(
  database: Database,
  project: string,
  name: string,
): Promise<{ bytes: Buffer; version: number } | undefined> {
  const [row] = await database.read<{ bytes: string; version: number }>("requirements/file", { project, name });
  return row && { ...row, bytes: fromStored(row.bytes) };
}

/** By name, with the length of their text. */
export async function readRequirements(database: Database, project: string): Promise<Sized<StoredRequirements[]>> {
  const rows = await database.read<{ name: string; version: number; outline: string; results: string | null }>(
    "requirements/read",
    { project },
  );
  let length = 0;
  const sets: StoredRequirements[] = [];
  for (const { name, version, outline, results } of rows) {
    const text = results ? String(await promisify(gunzip)(fromStored(results))) : "[]";
    length += text.length + outline.length;
    sets.push({ name, version, outline: JSON.parse(outline), models: JSON.parse(text) });
  }
  return [sets, length];
}

/** For a transaction that also stamps the project. A set that was replaced meanwhile takes none. */
export const packedVerdicts = (sets: StoredRequirements[]) =>
  Promise.all(
    sets.map(async ({ name, version, models }) => ({
      name,
      version,
      results: toStored(await promisify(gzip)(JSON.stringify(models), { level: 1 })),
    })),
  );
