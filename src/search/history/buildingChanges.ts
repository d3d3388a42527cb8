// What differs in the building as the API shows it, whatever changed it.

import type { EntityKey, Json } from "../../base/index.js";
import { append, compareText, forEachPaced, InputError, indexInSorted } from "../../base/index.js";
import type { FlowLink, ProjectView, Reader, States } from "../../building/index.js";
import {
  differencesBetween,
  historyNotKept,
  lastingIdsIn,
  lastingKeyOf,
  ranksIn,
  stateAtCommit,
  stateAtNumber,
} from "../../building/index.js";
import { changedFields, type FieldChange, type Meaning, projectOf } from "../../identity/index.js";
import { ASSET_FIELDS, EDITABLE_TEXTS, PLACE_LEVELS, type PlaceLevel } from "../../model/index.js";
import type { Commit, Entity, Project } from "../../store/index.js";
import { type Change, type ChangeKind, changeOf, changesPassing, meaningOf } from "../changes.js";
import { classFilter } from "../filter/index.js";
import { match } from "../match.js";
import { type Connection, emptyList, fixedList, type PageArgs } from "../paging.js";
import { scopeOfView } from "../scope.js";
import { commitNumberAt, keysOfCommit } from "./commitList.js";

export interface ProjectChangeArgs extends PageArgs {
  from: number;
  to?: number | null;
  kinds?: ChangeKind[] | null;
  classes?: string[] | null;
}

/** Also of entities that the state no longer holds. */
export async function withIdsInOrder(state: ProjectView, keys: Iterable<EntityKey>): Promise<[EntityKey, string][]> {
  const everyModel = state.project.facts.models.map(({ revision }) => revision);
  const [idOf, ranks] = await Promise.all([lastingIdsIn(state.reader, everyModel), ranksIn(state.reader, everyModel)]);
  return ranks.sorted(keys).map((key) => [key, idOf(key)]);
}

/** In order of id. */
async function changesAmong([before, after]: States, keys: readonly EntityKey[]): Promise<Change[]> {
  const [wasThere, isThere] = await Promise.all([before.presence(), after.presence()]);
  const changes: Change[] = [];
  await forEachPaced(after.reader.budget, await withIdsInOrder(after, keys), ([key, id]) => {
    changes.push(changeOf(id, wasThere(key) ? key : undefined, isThere(key) ? key : undefined));
  });
  return changes;
}

const cachedChanges = (states: States, keys: () => Promise<readonly EntityKey[]>): Promise<Change[]> =>
  states[1].reader.cache.get(`changes between ${states.map(({ project }) => project.commit.id)}`, async () => {
    const changes = await changesAmong(states, await keys());
    return [changes, changes.length * 150];
  });

function pagesOfChanges(states: States, name: unknown, args: PageArgs, changes: Change[]): Connection<Change> {
  const nameOfList = () => ["changes", states.map(({ project }) => project.commit.id), name];
  return fixedList(nameOfList, args, changes, (page) => page.map((change): Change => ({ ...change, states })));
}

export async function statesAround(reader: Reader, commit: Commit): Promise<States> {
  const today = reader.projectOrEmpty(commit.project);
  return Promise.all([stateAtNumber(reader, today, commit.number - 1), stateAtCommit(reader, today, commit)]);
}

type CommitChangeArgs = PageArgs & { entity?: string | null };

export async function changesOfCommit(reader: Reader, commit: Commit, args: CommitChangeArgs) {
  if (!commit.keys.length) return emptyList<Change>(args);
  const [states, keys] = await Promise.all([statesAround(reader, commit), keysOfCommit(reader, commit)]);
  const { entity = null } = args;
  if (entity === null) return pagesOfChanges(states, null, args, await cachedChanges(states, async () => keys));
  const key = projectOf(entity) === commit.project ? await lastingKeyOf(reader, entity) : undefined;
  const changes = key && indexInSorted(keys, key) >= 0 ? await changesAmong(states, [key]) : [];
  return pagesOfChanges(states, entity, args, changes);
}

export async function changesOfProject(reader: Reader, project: Project, args: ProjectChangeArgs) {
  const { from, to, kinds, classes } = args;
  const { historyStart } = project.facts;
  const filter = classes && classFilter(classes);
  if (from > (to ?? Infinity)) throw new InputError("`from` is later than `to`.");
  if (historyStart && from < Date.parse(historyStart.at)) throw historyNotKept(project.id, historyStart);
  const stateAt = async (time: number) => stateAtNumber(reader, project, await commitNumberAt(reader, project, time));
  const states = await Promise.all([stateAt(from), stateAt(to ?? Infinity)]);
  const [all, ...matches] = await Promise.all([
    cachedChanges(states, async () => (await differencesBetween(...states)).all),
    ...states.map((state) => filter && match(state.reader, scopeOfView(state), filter)),
  ]);
  return pagesOfChanges(states, [kinds, classes], args, await changesPassing(reader, all, kinds, matches));
}

/** The paths that edits take, for the fields that a diff of files names otherwise. */
const EDIT_PATHS = new Map<string, string>([
  ...Object.entries(EDITABLE_TEXTS).map(([attribute, field]) => [field, attribute] as const),
  ["ifcClass", "class"],
  ["predefinedType", "predefined_type"],
]);

/** Where an entity is, and what it is one with or linked to. */
async function joinsOf(view: ProjectView, { key, kind }: Entity): Promise<Record<string, Json>> {
  const { reader, revisions } = view;
  const [whereabouts, copiesOf] = await Promise.all([view.whereabouts(), view.copies()]);
  const idOf = await lastingIdsIn(reader, revisions);
  const linksByEnd = await reader.cache.once("other links by end", async () => {
    const links = new Map<EntityKey, FlowLink[]>();
    for (const link of await view.otherLinks()) for (const end of [link.from, link.to]) append(links, end, link);
    return links;
  });
  const joins: Record<string, Json> = {};
  for (const level of kind === "Element" ? (Object.keys(PLACE_LEVELS) as PlaceLevel[]) : []) {
    const found = whereabouts.find(key, level);
    if (found) joins[level] = idOf(found.location);
    if (found && level === "space") joins.spaceBasis = found.basis;
  }
  const links = (linksByEnd.get(key) ?? [])
    .map(({ from, to, medium, basis }) => ({ from: idOf(from), to: idOf(to), medium, basis }))
    .sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to));
  const spaces = whereabouts.spacesOf(key).flatMap((space) => (idOf(space) === joins.space ? [] : idOf(space)));
  const sameAs = copiesOf(key).flatMap((copy) => (copy === key ? [] : idOf(copy)));
  for (const [path, items] of Object.entries({ spaces, sameAs, links })) if (items.length) joins[path] = items;
  return joins;
}

async function shownMeaningOf(state: ProjectView, key: EntityKey): Promise<Meaning> {
  const entity = await state.reader.loadEntity(key);
  const [{ fields, sets }, joins] = await Promise.all([meaningOf(state.reader, entity), joinsOf(state, entity)]);
  const asset = ASSET_FIELDS.map((field): [string, Json] => [`asset.${field}`, entity.asset?.[field] ?? null]);
  const own = fields.map(([path, value]): [string, Json] => [EDIT_PATHS.get(path) ?? path, value]);
  return { sets, fields: [["off", entity.off ?? false], ...asset, ...own, ...Object.entries(joins)] };
}

/** Of an entity that both states hold. */
export const shownFieldChanges = async ([before, after]: States, key: EntityKey): Promise<FieldChange[]> =>
  changedFields(...(await Promise.all([shownMeaningOf(before, key), shownMeaningOf(after, key)])));
