import { InputError } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { ModelEvent, ModelEventKind } from "../store/index.js";
import { Connection, Cursors, type PageArgs, pageOf } from "./paging.js";
import { noticeUnknownProject } from "./unknownNames.js";

export interface EventArgs {
  project?: string | null;
  kinds: ModelEventKind[];
  after?: string | null;
}

const isEventPosition = (position: unknown): position is string | number =>
  typeof position === "number" || (typeof position === "string" && position.length < 100);

const eventCursors = (args: PageArgs) => new Cursors(() => "events", args);
const positionOfEvent = ({ id, number }: ModelEvent) => id ?? number;

export const cursorOfEvent = (event: ModelEvent): string => eventCursors({ first: 0 }).make(positionOfEvent(event));

/** The number of the event that `after` stands for, if it is given. */
export async function eventNumberAt(reader: Reader, after: string | null | undefined): Promise<number | undefined> {
  const position = eventCursors({ first: 0, after }).after(isEventPosition);
  const number = position === undefined ? undefined : await reader.reads.eventNumber(position);
  if (position !== undefined && number === undefined)
    throw new InputError(
      "`after` stands for an event that this store does not have, as after a restore from an earlier backup. Start again without it.",
    );
  return number;
}

export async function eventList(reader: Reader, args: EventArgs & PageArgs): Promise<Connection<ModelEvent>> {
  const { project, kinds, first } = args;
  const scope = reader.eventScope(project, kinds);
  const cursors = eventCursors(args);
  const after = (await eventNumberAt(reader, args.after)) ?? 0;
  // A project whose models were all deleted still has its events.
  const hasImports = async () => (await reader.reads.events({ ...scope, kinds: ["REVISED"] }, 0, 1)).length;
  if (project != null && !reader.project(project) && !(await hasImports())) noticeUnknownProject(reader, project);
  const load = async () => pageOf(await reader.reads.events(scope, after, first + 1), first, positionOfEvent);
  return new Connection(cursors, () => reader.reads.eventCount(scope), load);
}
