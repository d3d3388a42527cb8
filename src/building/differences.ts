// What differs between two states of a project. Keys are for life, so this is a comparison of columns.

import { type EntityKey, entityKeyOf, firstIndexWhere, forEachPaced, type RevisionKey, unique } from "../base/index.js";
import { ASSET_FIELDS } from "../model/index.js";
import { type Commit, emptyProject, type Project, pastOf, type Revision } from "../store/index.js";
import type { Unsaved } from "./Columns.js";
import { type ProjectView, viewOfProject } from "./ProjectView.js";
import { historyNotKept, type Reader } from "./Reader.js";
import { areEqualCells, type ColumnName, type ColumnState, emptyCellOf } from "./record/index.js";

/** A project as one commit left it, with a reader that sees it so. */
export const projectStateOf = (reader: Reader, project: Project, unsaved?: Unsaved): ProjectView =>
  viewOfProject(reader.at(project, unsaved), project);

/** As of an earlier commit of the same project. */
export async function stateAtCommit(reader: Reader, today: Project, commit: Commit): Promise<ProjectView> {
  return projectStateOf(reader, pastOf(today, { commit, facts: await reader.columns.json(commit.facts) }));
}

/** 0 is the state before the first commit. */
export async function stateAtNumber(reader: Reader, today: Project, number: number): Promise<ProjectView> {
  const { historyStart } = today.facts;
  if (!number) return projectStateOf(reader, emptyProject(today.id));
  if (number === today.commit.number) return projectStateOf(reader, today);
  const [logged] = await reader.reads.log(today.id).range(number);
  if (logged) return stateAtCommit(reader, today, logged.commit);
  throw historyStart ? historyNotKept(today.id, historyStart) : new Error(`${today.id} lacks its commit ${number}.`);
}

/** The indexes that two states of a column may differ in: those of the layers that they do not share. */
export async function indexesBetween({ columns }: Reader, a: ColumnState, b: ColumnState): Promise<Set<number>> {
  const indexes = new Set<number>();
  if (a.stamp === b.stamp) return indexes;
  const shared = firstIndexWhere(a.layers.length, (at) => a.layers[at]?.[0] !== b.layers[at]?.[0]);
  for (const { layers, recent } of [a, b])
    await columns.forEachCell({ layers: layers.slice(shared), recent }, (_, index) => indexes.add(index));
  return indexes;
}

/** The ordinals at which a column of one model differs. Where the model is not there, it has no cells. */
export async function ordinalsDiffering(
  [before, was]: [Reader, Revision | undefined],
  [after, is]: [Reader, Revision | undefined],
  name: ColumnName,
): Promise<number[]> {
  if (!was || !is) {
    const cells = was ? await before.columns.get(was, name) : is ? await after.columns.get(is, name) : [];
    return [...cells.keys()].filter((ordinal) => cells[ordinal] !== emptyCellOf(name));
  }
  const [a, b] = await Promise.all([before.columns.statesOf(was, name), after.columns.statesOf(is, name)]);
  const ordinals = unique([...(await indexesBetween(after, a[0], b[0])), ...(await indexesBetween(after, a[1], b[1]))]);
  if (!ordinals.length) return [];
  const [oldAt, newAt] = await Promise.all([before.columns.lookup(was, name), after.columns.lookup(is, name)]);
  return ordinals.filter((ordinal) => !areEqualCells(oldAt(ordinal), newAt(ordinal)));
}

export type States = [before: ProjectView, after: ProjectView];

type ModelPair = [was: Revision | undefined, is: Revision | undefined, key: RevisionKey];

/** Each model that either state holds, as it is in both. */
export function modelsOfBoth(before: ProjectView, after: ProjectView): ModelPair[] {
  const keys = unique([...before.revisions, ...after.revisions].map(({ key }) => key));
  const find = ({ revisions }: ProjectView, key: RevisionKey) => revisions.find((revision) => revision.key === key);
  return keys.map((key) => [find(before, key), find(after, key), key]);
}

/** A commit changes the file of one model at most. */
export const modelWithOtherFile = (states: States): Partial<ModelPair> =>
  modelsOfBoth(...states).find(([was, is]) => was?.fileKey !== is?.fileKey) ?? [];

/** The entities that differ in any of some columns; with `inFiles`, in what their files state. */
export async function keysDiffering(
  [before, after]: States,
  names: ColumnName[],
  inFiles = false,
): Promise<EntityKey[]> {
  const keys = new Set<EntityKey>();
  const side = ({ reader }: ProjectView, revision?: Revision): [Reader, Revision | undefined] => [
    reader,
    revision && inFiles ? reader.asStated(revision) : revision,
  ];
  for (const [was, is, key] of modelsOfBoth(before, after))
    for (const name of was && is ? names : names.slice(0, 1))
      for (const ordinal of await ordinalsDiffering(side(before, was), side(after, is), name))
        keys.add(entityKeyOf(key, ordinal));
  return [...keys];
}

/** Of those that both states hold, the elements that are somewhere else. */
async function keysMoved(before: ProjectView, after: ProjectView): Promise<EntityKey[]> {
  if (before.key === after.key || !before.project.revisions.length) return [];
  const [was, is] = await Promise.all([before.whereabouts(), after.whereabouts()]);
  if (was === is) return [];
  const [kindBefore, kindOf] = await Promise.all([before.kinds(), after.kinds()]);
  const keys =
    was.basis === is.basis
      ? unique([...was.moves.keys(), ...is.moves.keys()]).filter((key) => was.moves.get(key) !== is.moves.get(key))
      : await after.keys();
  const [textBefore, textOf] = [was.describer(), is.describer()];
  const moved: EntityKey[] = [];
  await forEachPaced(after.reader.budget, keys, (key) => {
    if (kindOf(key) === "Element" && kindBefore(key) && textBefore(key) !== textOf(key)) moved.push(key);
  });
  return moved;
}

/** The places and shared elements that are one with others than they were. */
export async function keysJoinedOtherwise(before: ProjectView, after: ProjectView): Promise<EntityKey[]> {
  const joinsOf = async (view: ProjectView) => ({
    places: view.revisions.length > 1 ? await view.places() : undefined,
    shared: await view.sharedElements(),
    copiesOf: await view.copies(),
  });
  const [was, is] = await Promise.all([joinsOf(before), joinsOf(after)]);
  const keys = [was, is].flatMap(({ places, shared }) => [
    ...(was.places === is.places ? [] : (places?.keys() ?? [])),
    ...(was.shared === is.shared ? [] : shared.keys()),
  ]);
  return unique(keys).filter((key) => String(was.copiesOf(key)) !== String(is.copiesOf(key)));
}

async function keysLinkedOtherwise(before: ProjectView, after: ProjectView): Promise<EntityKey[]> {
  if (before.linksKey === after.linksKey) return [];
  const byText = async (state: ProjectView) =>
    new Map((await state.otherLinks()).map((link) => [`${link.from} ${link.to} ${link.basis} ${link.medium}`, link]));
  const [was, is] = await Promise.all([byText(before), byText(after)]);
  return [...was, ...is].flatMap(([text, { from, to }]) => (was.has(text) && is.has(text) ? [] : [from, to]));
}

const VALUE_COLUMNS: ColumnName[] = ["digest", "field off", ...ASSET_FIELDS.map((field) => `field ${field}` as const)];

/** The entities that the API shows otherwise: those that came, went or differ in a value or a place, and all with those joined otherwise. */
export async function differencesBetween(...[before, after]: States): Promise<Record<"own" | "all", EntityKey[]>> {
  const own = unique((await keysDiffering([before, after], VALUE_COLUMNS)).concat(await keysMoved(before, after)));
  const isJoinedAlike = before.project.commit.lastChange.joins.id === after.project.commit.lastChange.joins.id;
  const joined = isJoinedAlike ? [] : await keysJoinedOtherwise(before, after);
  return { own, all: unique(own.concat(joined, await keysLinkedOtherwise(before, after))) };
}
