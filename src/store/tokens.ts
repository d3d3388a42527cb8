import { createHash, randomBytes } from "node:crypto";
import { changeStore, countIn } from "./changeStore.js";
import type { Database } from "./Database.js";

export interface Rights {
  write: boolean;
  /** Set if it may write, but neither import, revert or delete a model, nor change requirements. */
  editOnly?: boolean;
  /** Left out for all projects. */
  projects?: string[];
  /** Whom its edits are put down to. */
  signer?: string;
}

export interface Token extends Rights {
  id: string;
  name: string;
  hash: string;
  createdAt: string;
  revokedAt?: string;
}

/** A secret has 256 random bits, so a fast hash is enough. */
export const hashOfSecret = (secret: string): string => createHash("sha256").update(secret).digest("hex");

/** The secret is not stored, and cannot be shown again. */
export async function createToken(
  database: Database,
  name: string,
  rights: Rights,
): Promise<{ token: Token; secret: string }> {
  const secret = `plenum_${randomBytes(32).toString("base64url")}`;
  const token = {
    id: randomBytes(6).toString("hex"),
    name,
    ...rights,
    hash: hashOfSecret(secret),
    createdAt: new Date().toISOString(),
  };
  await changeStore(database, (run) => run("tokens/create", { token }));
  return { token, secret };
}

export async function revokeToken(database: Database, id: string): Promise<boolean> {
  return countIn(await changeStore(database, (run) => run("tokens/revoke", { id, at: new Date().toISOString() }))) > 0;
}
