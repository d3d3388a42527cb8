import { type EntityKey, unique } from "../../base/index.js";
import {
  type ByKey,
  incoming,
  keysByIdIn,
  keysOfRevision,
  kindsIn,
  lastingIdsIn,
  type ProjectView,
  viewOfProject,
  type Whereabouts,
} from "../../building/index.js";
import { type EntityKind, PLACE_LEVELS, type PlaceLevel } from "../../model/index.js";
import { changesBetweenRevisions } from "../changes.js";
import type { Standpoint } from "./moments.js";

const LEVELS = Object.keys(PLACE_LEVELS) as PlaceLevel[];
const NAMED_BY_ELEMENTS: (EntityKind | undefined)[] = ["ElementType", "Location", "System"];

/** The elements that show the name of a type, a place or a system. */
async function bearersOf({ reader, project }: Standpoint, named: readonly EntityKey[]): Promise<EntityKey[]> {
  if (!named.length) return [];
  const linked = await Promise.all(
    named.flatMap((key) => [incoming(reader, key, "type"), incoming(reader, key, "groups")]),
  );
  const view = viewOfProject(reader, project);
  const places = await view.places();
  const locations = named.filter((key) => places.has(key));
  return linked.flat().concat(locations.length ? await view.contentsOf(locations) : []);
}

async function touchedByImports(before: Standpoint, now: Standpoint): Promise<EntityKey[]> {
  const modelIds = unique([...before.project.revisions, ...now.project.revisions].map(({ modelId }) => modelId));
  const replaced = modelIds.filter((id) => before.reader.current(id)?.key !== now.reader.current(id)?.key);
  if (!replaced.length) return [];
  const [keyOf, kindOf] = await Promise.all([
    keysByIdIn(now.reader, now.project.revisions),
    kindsIn(now.reader, now.project.revisions),
  ]);
  const idBefore = await lastingIdsIn(before.reader, before.project.revisions);
  const [sharedBefore, shared] = await Promise.all(
    [before, now].map(({ reader, project }) => viewOfProject(reader, project).sharedElements()),
  );
  const [touched, renamed]: [EntityKey[], EntityKey[]] = [[], []];
  for (const id of replaced) {
    const reader = before.reader.asOf({
      ...now.project,
      revisions: [...before.project.revisions, ...now.project.revisions],
    });
    const changes = await changesBetweenRevisions(reader, id, before.reader.current(id), now.reader.current(id));
    for (const { before: was, after: is } of changes) {
      // A shared element borrows from its copies, so it changes when one of them changes, comes or goes.
      if (is !== undefined) touched.push(...(shared?.get(is) ?? [is]));
      if (was !== undefined)
        touched.push(...(sharedBefore?.get(was) ?? []).flatMap((copy) => keyOf(idBefore(copy)) ?? []));
    }
    const named = changes.flatMap(({ before: was, after: is }) =>
      was && is && NAMED_BY_ELEMENTS.includes(kindOf(is)) ? [[was, is] as const] : [],
    );
    await Promise.all(
      named.map(async (keys) => {
        const [was, is] = await Promise.all(keys.map((key) => reader.statedEntity(key)));
        if (was?.name !== is?.name || was?.longName !== is?.longName) renamed.push(keys[1]);
      }),
    );
  }
  return touched.concat(await bearersOf(now, renamed));
}

/** An edit that was made and dropped again counts too, since the poller may have read it meanwhile. */
async function touchedByEdits(before: Standpoint, now: Standpoint): Promise<EntityKey[]> {
  const edits = await viewOfProject(now.reader, now.project).edits();
  const turned = edits.log.turnedBetween(before.project.editVersion ?? 0, edits.version);
  if (!turned.length) return [];
  const renamed = await edits.reachOf(turned.filter(({ path }) => path === "Name" || path === "LongName"));
  return (await edits.reachOf(turned)).concat(await bearersOf(now, renamed));
}

async function touchedByMoves(before: Standpoint, now: Standpoint): Promise<EntityKey[]> {
  const [was, is] = [before, now].map(({ reader, project }) => viewOfProject(reader, project)) as [
    ProjectView,
    ProjectView,
  ];
  if (was.key === is.key) return [];
  const [whereBefore, where, idBefore, idOf, keyBefore] = await Promise.all([
    was.whereabouts(),
    is.whereabouts(),
    lastingIdsIn(before.reader, was.revisions),
    lastingIdsIn(now.reader, is.revisions),
    keysByIdIn(before.reader, was.revisions),
  ]);
  const placesOf = (known: Whereabouts, idAt: ByKey<string>, key: EntityKey) =>
    String(
      [...LEVELS.map((level) => known.locate(key, level)), ...known.spacesOf(key)].map((place) => place && idAt(place)),
    );
  const sameModels = String(was.revisions.map(({ key }) => key)) === String(is.revisions.map(({ key }) => key));
  const onlyEdited = sameModels && before.project.settlementId === now.project.settlementId;
  const keys = onlyEdited
    ? [...whereBefore.moves.keys(), ...where.moves.keys()]
    : is.revisions.flatMap((revision) => [...keysOfRevision(revision)]);
  return keys.filter((key) => {
    const old = sameModels ? key : keyBefore(idOf(key));
    return old !== undefined && placesOf(whereBefore, idBefore, old) !== placesOf(where, idOf, key);
  });
}

/** The entities that may read differently now than they did before, by their present keys. A key may come twice. */
export async function touchedKeys(before: Standpoint, now: Standpoint): Promise<EntityKey[]> {
  return (
    await Promise.all([touchedByImports, touchedByEdits, touchedByMoves].map((find) => find(before, now)))
  ).flat();
}
