import { InputError, quoted } from "../base/index.js";
import { checkedName } from "../identity/index.js";
import { createToken, revokeToken } from "../store/index.js";
import { type BackupContents, backup, erase, prune, restore } from "../writes/index.js";
import { checkReadable } from "./modelFiles.js";
import { confirm, counted, print, printJson, say } from "./terminal.js";
import { type StoreOptions, withServices } from "./withServices.js";

type Printing = StoreOptions & { json?: boolean };

export function tokenCreate(
  name: string,
  options: Printing & { write?: boolean; edit?: boolean; project?: string[] },
): Promise<void> {
  const projects = options.project
    ?.flatMap((list) => list.split(","))
    .map((project) => checkedName(project, "project"));
  return withServices(options, async ({ database }) => {
    const { token, secret } = await createToken(database, name, {
      write: Boolean(options.write || options.edit),
      editOnly: options.edit,
      projects,
    });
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
    for (const { id, name, write, editOnly, projects, createdAt, revokedAt } of tokens) {
      print(
        [
          id,
          revokedAt ? "revoked" : editOnly ? "edit   " : write ? "write  " : "read   ",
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
  withServices(options, async (services) => {
    print(
      `Pruned ${counted(await prune(services, options.keep, options.project), "revision")}. A running server frees the space after the grace period.`,
    );
  });

export function eraseProject(name: string, options: StoreOptions & { yes?: boolean }): Promise<void> {
  const project = checkedName(name, "project");
  return withServices(options, async (services) => {
    const isAsked = !options.yes && process.stdin.isTTY && process.stderr.isTTY;
    if (isAsked && !(await confirm(`Erase ${project} for good, with its history and readings?`)))
      return say("Nothing was erased.");
    if (!(await erase(services, services.recorder, project))) throw new InputError(`There is no project ${project}.`);
    print(`Erased ${project}. Backups that were made earlier still hold it.`);
  });
}

const contentsOf = ({ projects, models, commits, tokens }: BackupContents) =>
  [
    counted(projects, "project"),
    counted(models, "model"),
    counted(commits, "commit"),
    counted(tokens, "token"),
    "and all readings",
  ].join(", ");

export const backupStore = (path: string, options: StoreOptions): Promise<void> =>
  withServices(options, async ({ database }) => print(`Wrote ${path}: ${contentsOf(await backup(database, path))}.`));

export function restoreStore(path: string, options: StoreOptions): Promise<void> {
  checkReadable(path);
  return withServices(options, async (services) =>
    print(`Restored ${contentsOf(await restore(services, services.importer, path, say))}.`),
  );
}
