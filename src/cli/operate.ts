import { InputError, quoted } from "../base/index.js";
import { checkedName } from "../identity/index.js";
import { createToken, prune, revokeToken } from "../store/index.js";
import { backup, type Manifest, restore } from "../writes/index.js";
import { checkReadable } from "./modelFiles.js";
import { counted, print, printJson, say } from "./terminal.js";
import { type StoreOptions, withServices } from "./withServices.js";

type Printing = StoreOptions & { json?: boolean };

export function tokenCreate(name: string, options: Printing & { write?: boolean; project?: string[] }): Promise<void> {
  const projects = options.project
    ?.flatMap((list) => list.split(","))
    .map((project) => checkedName(project, "project"));
  return withServices(options, async ({ database }) => {
    const { token, secret } = await createToken(database, name, { write: options.write === true, projects });
    if (options.json) return printJson({ id: token.id, token: secret });
    say(`Made the token ${token.id}. Its secret is shown only now, and from now on every request needs a token.`);
    print(secret);
  });
}

export const tokenList = (options: Printing): Promise<void> =>
  withServices(options, async ({ snapshots }) => {
    const tokens = (await snapshots.take()).tokens.map(({ hash: _, ...shown }) => shown);
    if (options.json) return printJson(tokens);
    if (!tokens.length) say("There are no tokens.");
    for (const { id, name, write, projects, createdAt, revokedAt } of tokens) {
      print(
        [
          id,
          revokedAt ? "revoked" : write ? "write  " : "read   ",
          createdAt.slice(0, 10),
          projects?.join() ?? "all projects",
          name,
        ].join("  "),
      );
    }
  });

export const tokenRevoke = (id: string, options: StoreOptions): Promise<void> =>
  withServices(options, async ({ database }) => {
    if (!(await revokeToken(database, id)))
      throw new InputError(`No token has the id ${quoted(id)}. See plenum token list.`);
    print(`Revoked the token ${id}.`);
  });

export const pruneRevisions = (options: StoreOptions & { keep: number; project?: string }): Promise<void> =>
  withServices(options, async ({ database }) => {
    print(
      `Pruned ${counted(await prune(database, options.keep, options.project), "revision")}. A running server frees the space after the grace period.`,
    );
  });

const contentsOf = ({ revisions, links, tokens }: Manifest) =>
  [
    counted(revisions.length, "revision"),
    counted(links.length, "added link"),
    counted(tokens.length, "token"),
    "and all readings",
  ].join(", ");

export const backupStore = (path: string, options: StoreOptions): Promise<void> =>
  withServices(options, async ({ database }) => print(`Wrote ${path}: ${contentsOf(await backup(database, path))}.`));

export function restoreStore(path: string, options: StoreOptions): Promise<void> {
  checkReadable(path);
  return withServices(options, async ({ database, importer }) => {
    const manifest = await restore(database, importer, path, (modelId, number) =>
      say(`${modelId}: revision ${number}`),
    );
    print(`Restored ${contentsOf(manifest)}.`);
  });
}
