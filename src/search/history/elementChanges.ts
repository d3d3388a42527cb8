import { compareText, type EntityKey, firstIndexWhere, type Json } from "../../base/index.js";
import type { ProjectView, Reader, States } from "../../building/index.js";
import {
  keysByIdIn,
  keysDiffering,
  lastingIdsIn,
  ranksIn,
  stateAtCommit,
  stateAtNumber,
  viewOfProject,
} from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { ChangeKind } from "../changes.js";
import type { EntityFilter } from "../filter/index.js";
import { Connection, Cursors, type Page, type PageArgs } from "../paging.js";
import { select, selectionOf } from "../select.js";
import { noticeUnknownProject } from "../unknownNames.js";
import { withIdsInOrder } from "./buildingChanges.js";
import { commitNamed, isCommitName } from "./commitList.js";

export interface FeedArgs extends PageArgs {
  project: string;
  filter?: EntityFilter | null;
}

export interface ElementChange {
  kind: ChangeKind;
  elementId: string;
}

/** A round of pages leads from the commit that the poller last saw to one later commit, however the project moves on. */
interface FeedPosition {
  /** Left out at the first call. An earlier release's cursor has something else here, and stands for no commit. */
  seen?: unknown;
  round?: { to: unknown; last: string };
}

const FULL_SYNC =
  "What the cursor stands for is no longer stored, so every element is listed as MODIFIED, and every former one as REMOVED.";

function isFeedPosition(position: unknown): position is FeedPosition {
  const { round } = (position ?? {}) as FeedPosition;
  return typeof position === "object" && position !== null && (!round || typeof round.last === "string");
}

const listedIn = ({ reader, project }: ProjectView, filter: FeedArgs["filter"]) =>
  select(reader, selectionOf(reader, filter), { kind: "Element" }, project.revisions);

/** A change that was taken back counts too, since the poller may have read it meanwhile. */
async function changesSince([before, now]: States, filter: FeedArgs["filter"]): Promise<ElementChange[]> {
  const [was, is] = await Promise.all([listedIn(before, filter), listedIn(now, filter)]);
  const changed = await keysDiffering([before, now], ["changedIn"]);
  const kinds = new Map<EntityKey, ChangeKind>();
  const ranks = await ranksIn(now.reader, now.project.revisions);
  const isListed = (key: EntityKey) =>
    is[firstIndexWhere(is.length, (at) => ranks.of(is[at] as EntityKey) >= ranks.of(key))] === key;
  for (const key of changed) if (isListed(key)) kinds.set(key, "MODIFIED");
  if (was !== is) {
    const gone = new Set(was);
    for (const key of is) if (!gone.delete(key)) kinds.set(key, "ADDED");
    for (const key of gone) kinds.set(key, "REMOVED");
  }
  const inOrder = await withIdsInOrder(now, kinds.keys());
  return inOrder.map(([key, elementId]) => ({ kind: kinds.get(key) as ChangeKind, elementId }));
}

/** For a poller whose state is not known: all that is listed, and as removed every other element that the models ever had. */
async function everyChange(now: ProjectView, filter: FeedArgs["filter"]): Promise<ElementChange[]> {
  const { reader, project } = now;
  const kinds = new Map<string, ChangeKind>();
  for (const { modelId } of project.facts.models.map(({ revision }) => revision))
    for (const { id, traits } of (await reader.reads.ledger(modelId)).entries)
      if (traits?.kind === "Element") kinds.set(`${modelId}/${id}`, "REMOVED");
  for (const id of (await listedIn(now, filter)).map(await lastingIdsIn(reader, project.revisions)))
    kinds.set(id, "MODIFIED");
  return [...kinds]
    .map(([elementId, kind]) => ({ kind, elementId }))
    .sort((a, b) => compareText(a.elementId, b.elementId));
}

/** A cursor is believed only as far as the log has a commit of that number and id. */
async function stateNamed(reader: Reader, project: Project, name: unknown): Promise<ProjectView | undefined> {
  if (!isCommitName(name)) return undefined;
  if (name.id === project.commit.id && name.number === project.commit.number) return viewOfProject(reader, project);
  if (!name.number) return stateAtNumber(reader, project, 0);
  const commit = await commitNamed(reader, project, name);
  return commit && stateAtCommit(reader, project, commit);
}

/** The last page's `endCursor` leads to what changes later. */
export async function elementChanges(reader: Reader, args: FeedArgs): Promise<Connection<ElementChange>> {
  const { filter = null } = args;
  const cursors = new Cursors(() => ["elementChanges", args.project, filter], args);
  const position = cursors.after(isFeedPosition) ?? {};
  selectionOf(reader, filter);
  noticeUnknownProject(reader, args.project);
  // A project whose models were all deleted still has elements to report as removed.
  const project = reader.projectOrEmpty(args.project);
  const today = viewOfProject(reader, project);
  today.noticeIfUnsettled();
  const pinned = position.round && (await stateNamed(reader, project, position.round.to));
  // A round that cannot be finished has left the poller in no state that is known.
  const seen = position.round && !pinned ? null : position.seen === undefined ? { number: 0, id: "" } : position.seen;
  const [before, to] = [await stateNamed(reader, project, seen), pinned ?? today];
  const last = pinned ? position.round?.last : "";
  if (!before) reader.notices.add("FULL_SYNC", () => FULL_SYNC);

  const name = JSON.stringify([before?.project.commit.id, to.project.commit.id, filter]);
  const changes =
    before?.project.commit.id === to.project.commit.id
      ? []
      : await reader.cache.get(`feed ${name}`, async () => {
          const found = await (before ? changesSince([before, to], filter) : everyChange(to, filter));
          return [found, found.length * 150];
        });
  const start = firstIndexWhere(changes.length, (index) => (changes[index] as ElementChange).elementId > (last ?? ""));
  const page = changes.slice(start, start + args.first);
  const nameOf = ({ project: { commit } }: ProjectView) => ({ number: commit.number, id: commit.id });
  function positionAfter(count: number): Json {
    if (start + count >= changes.length) return { seen: nameOf(to) };
    const round = { to: nameOf(to), last: page[count - 1]?.elementId ?? last ?? "" };
    return { seen: before ? nameOf(before) : null, round };
  }
  async function load(): Promise<Page<ElementChange>> {
    const keyOf = page.length ? await keysByIdIn(reader, project.revisions) : () => undefined;
    return {
      nodes: page.map((change) => (keyOf(change.elementId) === undefined ? { ...change, kind: "REMOVED" } : change)),
      hasNextPage: start + page.length < changes.length,
      positionOf: (index) => positionAfter(index + 1),
      end: positionAfter(page.length),
    };
  }
  return new Connection(cursors, () => changes.length, load);
}
