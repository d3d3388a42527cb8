import { firstIndexWhere, isPresent, type Json, unique } from "../../base/index.js";
import { keysByIdIn, type Reader, viewOfProject } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { EntityFilter } from "../filter/index.js";
import { Connection, Cursors, type PageArgs } from "../paging.js";
import { selectionOf } from "../select.js";
import { noticeUnknownProject } from "../unknownNames.js";
import { changesSince, type ElementChange, everyChange } from "./changesSince.js";
import {
  groundsOfMoment,
  isMoment,
  isSameMoment,
  type Moment,
  momentOf,
  type Standpoint,
  standpointAt,
} from "./moments.js";

export interface FeedArgs extends PageArgs {
  project: string;
  filter?: EntityFilter | null;
}

/** A round of pages leads from how the poller last saw the project to one later moment, however the project moves on. */
interface FeedPosition {
  /** The moment that the last round led to, then any others at which its pages were read. */
  seen: Moment[];
  /** `reads` will be the next round's `seen`. */
  round?: { reads: [Moment, ...Moment[]]; last: string };
}

function isPosition(position: unknown): position is FeedPosition {
  const { seen, round } = (position ?? {}) as Partial<FeedPosition>;
  const areMoments = (list: unknown) => Array.isArray(list) && list.every(isMoment);
  return (
    areMoments(seen) &&
    (!round || (areMoments(round.reads) && round.reads.length > 0 && typeof round.last === "string"))
  );
}

async function changesOfRound(
  reader: Reader,
  project: Project,
  now: Moment,
  seen: Moment[],
  to: Standpoint,
  target: Moment,
  { filter }: FeedArgs,
) {
  if (seen.length === 1 && isSameMoment(seen[0] as Moment, target)) return [];
  const standpoints = await Promise.all(seen.map((moment) => standpointAt(reader, project, now, moment)));
  const isKnown = standpoints.every(isPresent);
  if (!isKnown)
    reader.notices.add(
      "FULL_SYNC",
      () =>
        "What the cursor stands for is no longer stored, so every element is listed as MODIFIED, and every former one as REMOVED.",
    );
  const modelIds = unique(seen.flatMap(({ models }) => models.map(([name]) => `${project.id}/${name}`)));
  return reader.derive(`feed ${project.id} ${JSON.stringify([seen, target, filter, isKnown])}`, async () => {
    const changes = await (isKnown
      ? changesSince(standpoints as Standpoint[], to, filter)
      : everyChange(modelIds, to, filter));
    return [changes, changes.length * 150];
  });
}

/** The last page's `endCursor` leads to what changes later. */
export async function elementChanges(reader: Reader, args: FeedArgs): Promise<Connection<ElementChange>> {
  const cursors = new Cursors(() => ["elementChanges", args.project, args.filter ?? null], args);
  const position = cursors.after(isPosition) ?? { seen: [] };
  selectionOf(reader, args.filter);
  noticeUnknownProject(reader, args.project);
  if (!reader.mayRead(args.project))
    return new Connection(
      cursors,
      () => 0,
      () => ({ nodes: [], hasNextPage: false, positionOf: () => null }),
    );
  // A project whose models were all deleted still has elements to report as removed.
  const project = reader.project(args.project) ?? { id: args.project, version: 0, revisions: [] };
  viewOfProject(reader, project).noticeIfUnsettled();

  const now = await momentOf(reader, project);
  const pinned = position.round && (await standpointAt(reader, project, now, position.round.reads[0]));
  // If a round cannot be finished, a moment that cannot be found makes the next one list everything.
  const seen = pinned ? position.seen : [...position.seen, ...(position.round?.reads ?? [])];
  const { reads, last } = (pinned && position.round) || { reads: [now] as [Moment], last: "" };
  const changes = await changesOfRound(reader, project, now, seen, pinned ?? { reader, project }, reads[0], args);

  const start = firstIndexWhere(changes.length, (index) => (changes[index] as ElementChange).elementId > last);
  const page = changes.slice(start, start + args.first);
  const hasNextPage = start + page.length < changes.length;
  const allReads = reads.some((moment) => groundsOfMoment(moment) === groundsOfMoment(now)) ? reads : [...reads, now];
  const positionAfter = (count: number) =>
    (start + count < changes.length
      ? { seen, round: { reads: allReads, last: page[count - 1]?.elementId ?? last } }
      : { seen: allReads }) as unknown as Json;
  return new Connection(
    cursors,
    () => changes.length,
    async () => {
      const keyOf = page.length ? await keysByIdIn(reader, project.revisions) : () => undefined;
      const nodes = page.map(
        (change): ElementChange => (keyOf(change.elementId) === undefined ? { ...change, kind: "REMOVED" } : change),
      );
      return { nodes, hasNextPage, positionOf: (index) => positionAfter(index + 1), end: positionAfter(page.length) };
    },
  );
}
