import { type EntityKey, InputError, indexInSorted, isPresent, quoted } from "../../base/index.js";
import { lastingKeyOf, type Reader } from "../../building/index.js";
import { projectOf } from "../../identity/index.js";
import type { Commit, CommitKind, CommitName, CommitScope, Project } from "../../store/index.js";
import { Connection, Cursors, emptyList, type Page, type PageArgs, pageOf } from "../paging.js";
import { noticeUnknownProject } from "../unknownNames.js";

export interface CommitFilter {
  kinds?: CommitKind[] | null;
  entity?: string | null;
  by?: string | null;
  from?: number | null;
  to?: number | null;
}

export interface CommitArgs extends PageArgs {
  project: string;
  filter?: CommitFilter | null;
  newestFirst: boolean;
}

/** No project's name has a colon. */
export const publicIdOf = ({ project, number, id }: Commit): string => `${project}:${number}:${id}`;

/** Undefined for one that this store does not have, as after a restore, or that is before the history that is kept. */
export async function commitNamed(reader: Reader, project: Project, name: CommitName): Promise<Commit | undefined> {
  const { number, id } = name;
  if (number === project.commit.number) return id === project.commit.id ? project.commit : undefined;
  if (number > project.commit.number || number < (project.facts.historyStart?.number ?? 1)) return undefined;
  const [logged] = await reader.reads.log(project.id).range(number);
  return logged?.commit.id === id ? logged.commit : undefined;
}

/** The commit with which a history starts can be read as a state, but is not among its commits. */
export const listedCommit = async (reader: Reader, project: Project, name: CommitName): Promise<Commit | undefined> =>
  name.number === project.facts.historyStart?.number ? undefined : commitNamed(reader, project, name);

export async function commitWithId(reader: Reader, publicId: string): Promise<Commit | undefined> {
  const [, project, number, id] = /^([^:/]{1,200}):(\d{1,15}):([\w-]{1,40})$/.exec(publicId) ?? [];
  const today = reader.projectOrEmpty(project ?? "");
  return id ? listedCommit(reader, today, { number: Number(number), id }) : undefined;
}

/** In ascending order. */
export async function keysOfCommit(reader: Reader, { keys }: Commit): Promise<readonly EntityKey[]> {
  return typeof keys === "string" ? reader.columns.json<EntityKey[]>(keys) : keys;
}

/** The number of the last commit up to an instant, or 0. */
export async function commitNumberAt(reader: Reader, { id, commit }: Project, time: number): Promise<number> {
  if (!commit.number || time >= Date.parse(commit.at)) return commit.number;
  return reader.reads.log(id).numberAt(time);
}

/** The commit with which a history starts has nothing before it to differ from, and is not listed. */
async function scopeOfFilter(reader: Reader, project: Project, filter: CommitFilter): Promise<CommitScope> {
  const { kinds = null, by = null, from, to } = filter;
  if (isPresent(from) && isPresent(to) && from > to) throw new InputError("`from` is later than `to`.");
  const before = isPresent(from) ? await commitNumberAt(reader, project, from - 1) : 0;
  const last = await commitNumberAt(reader, project, to ?? Infinity);
  return { first: Math.max(before, project.facts.historyStart?.number ?? 0) + 1, last, kinds, by };
}

/** Oldest first. */
async function commitsOfEntity(reader: Reader, project: string, scope: CommitScope, id: string): Promise<Commit[]> {
  const key = projectOf(id) === project ? await lastingKeyOf(reader, id) : undefined;
  if (!key)
    throw new InputError(`\`filter.entity\`: nothing in ${project} has ever had the id ${quoted(id)}.`, "NOT_FOUND");
  const commits: Commit[] = [];
  for (const commit of await reader.reads.log(project).ofEntity(scope, key))
    if (indexInSorted(await keysOfCommit(reader, commit), key) >= 0) commits.push(commit);
  return commits.sort((a, b) => a.number - b.number);
}

export const isCommitName = (position: unknown): position is CommitName =>
  Number.isSafeInteger((position as CommitName | null)?.number) && typeof (position as CommitName).id === "string";

export async function commitList(reader: Reader, args: CommitArgs): Promise<Connection<Commit>> {
  const { first, newestFirst } = args;
  const filter = args.filter ?? {};
  const cursors = new Cursors(() => ["commits", args.project, filter, newestFirst], args);
  const project = reader.projectOrEmpty(args.project);
  const after = cursors.after(isCommitName);
  if (after && !(await commitNamed(reader, project, after)))
    throw new InputError(
      "`after` stands for a commit that this store does not have, as after a restore or a prune. Start again without it.",
    );
  if (!project.commit.number) {
    noticeUnknownProject(reader, args.project);
    return emptyList(args);
  }
  const scope = await scopeOfFilter(reader, project, filter);
  const rest = { ...scope };
  if (after && newestFirst) rest.last = Math.min(scope.last, after.number - 1);
  if (after && !newestFirst) rest.first = Math.max(scope.first, after.number + 1);
  const ofEntity = isPresent(filter.entity)
    ? await commitsOfEntity(reader, project.id, scope, filter.entity)
    : undefined;
  const inOrder = newestFirst ? ofEntity?.toReversed() : ofEntity;
  const log = reader.reads.log(project.id);
  async function load(): Promise<Page<Commit>> {
    const found = inOrder?.filter(({ number }) => number >= rest.first && number <= rest.last);
    return pageOf(found ?? (await log.page(rest, newestFirst, first + 1)), first, ({ number, id }) => ({ number, id }));
  }
  return new Connection(cursors, () => ofEntity?.length ?? log.count(scope), load);
}
