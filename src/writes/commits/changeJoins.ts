// The links and matches that people make. Each pair has one item in its project's list.

import { isPresent } from "../../base/index.js";
import { areEqualCells, type ProjectCells, type ProjectView } from "../../building/index.js";
import type { AddedLink, PlaceMatch } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";

type JoinList = "links" | "matches";

export const pairOfJoin = (join: AddedLink | PlaceMatch): string =>
  "from" in join ? `${join.from} ${join.to}` : `${join.a} ${join.b}`;

/** By `pairOfJoin`. */
export async function joinsIn<List extends JoinList>(
  { reader, project }: ProjectView,
  list: List,
): Promise<Map<string, ProjectCells[List]>> {
  return new Map(
    (await reader.columns.list(project.id, list)).filter(isPresent).map((join) => [pairOfJoin(join), join]),
  );
}

/** By `pairOfJoin`; undefined takes one out. After a change of matches, `followFiles` must come. */
export async function putJoins<List extends JoinList>(
  draft: CommitDraft,
  list: List,
  joins: Iterable<[string, ProjectCells[List] | undefined]>,
): Promise<void> {
  const { reader, project } = draft.state();
  const items = await reader.columns.list(project.id, list);
  const indexes = new Map(items.flatMap((item, index) => (item ? [[pairOfJoin(item), index]] : [])));
  let count = items.length;
  for (const [pair, join] of joins) {
    const index = indexes.get(pair);
    if (areEqualCells(items[index ?? -1] ?? undefined, join)) continue;
    draft.setItem(list, index ?? count++, join);
    draft.touch("joins", "inputs", "values");
  }
}
