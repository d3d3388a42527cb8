import { projectOf } from "../identity/index.js";
import { changeStore, countIn } from "./changeStore.js";
import type { Run } from "./connection/index.js";
import type { Database } from "./Database.js";

// What users add hangs on lasting ids, not on a revision, so it outlives re-imports.

export interface AddedLink {
  from: string;
  to: string;
  medium?: string | null;
  /** Set where a person said that the two are not joined, whatever inference finds. */
  rejected?: boolean;
}

export interface LocationRuling {
  a: string;
  b: string;
  /** Null takes the ruling back. */
  same: boolean | null;
}

export interface Additions {
  links: AddedLink[];
  rulings: LocationRuling[];
}

export async function readAdditions(database: Database, project: string): Promise<Additions> {
  return (await database.read<Additions>("additions/read", { project }))[0] ?? { links: [], rulings: [] };
}

export const writeLink = (run: Run, version: number, { from, to, medium = null, rejected }: AddedLink) =>
  run("additions/add-link", { project: projectOf(from), version, from, to, medium, rejected: rejected || null });

export function writeRuling(run: Run, version: number, ruling: LocationRuling) {
  const [a, b] = [ruling.a, ruling.b].sort();
  return run("additions/set-ruling", { project: projectOf(ruling.a), version, a, b, same: ruling.same });
}

export const addLink = (database: Database, link: AddedLink) =>
  changeStore(database, (run, version) => writeLink(run, version, link));

export const setRuling = (database: Database, ruling: LocationRuling) =>
  changeStore(database, (run, version) => writeRuling(run, version, ruling));

export async function removeLink(database: Database, { from, to }: AddedLink): Promise<boolean> {
  return (
    countIn(
      await changeStore(database, (run, version) =>
        run("additions/remove-link", { project: projectOf(from), version, from, to }),
      ),
    ) > 0
  );
}
