import { type EntityKey, InputError, mistakeIn, quoted } from "../base/index.js";
import { entityNamed, type FlowLink, pairsAmong, type Reader, viewFrom } from "../building/index.js";
import { projectOf } from "../identity/index.js";
import type { AddedLink, Entity } from "../store/index.js";
import { type CommitDraft, followFiles, joinsIn, pairOfJoin, putJoins } from "./commits/index.js";

/** Two installed things of one project, with their lasting ids. */
async function pairOf(reader: Reader, ids: Record<string, string>, kind: "Element" | "Location") {
  const fields = Object.keys(ids);
  const [a, b] = (await Promise.all(fields.map((field) => entityNamed(reader, ids[field] as string, field, kind)))) as [
    Entity,
    Entity,
  ];
  const [idA, idB] = [reader.lastingIdOf(a), reader.lastingIdOf(b)];
  const refuse = (message: string, code = "BAD_USER_INPUT") => new InputError(message, code, fields.slice(1));
  if (projectOf(idA) !== projectOf(idB))
    throw refuse("The two are in different projects, and projects never join each other.", "DIFFERENT_PROJECTS");
  if (a.template || b.template) throw refuse("A template is part of a type, not an installed thing.", "WRONG_KIND");
  return { a, b, idA, idB, refuse };
}

/** A rejection holds both ways, so the newer word on a pair replaces it. */
async function putLink(draft: CommitDraft, link: AddedLink): Promise<void> {
  const opposite = pairOfJoin({ from: link.to, to: link.from });
  const isRejected = (await joinsIn(draft.before, "links")).get(opposite)?.rejected;
  await putJoins(draft, "links", [
    [pairOfJoin(link), link],
    ...(isRejected ? [[opposite, undefined] as [string, undefined]] : []),
  ]);
}

/** False if no person added it. */
async function removeLink(draft: CommitDraft, ends: AddedLink): Promise<boolean> {
  const link = (await joinsIn(draft.before, "links")).get(pairOfJoin(ends));
  if (!link || link.rejected) return false;
  await putJoins(draft, "links", [[pairOfJoin(ends), undefined]]);
  return true;
}

export async function addFlowLink(
  draft: CommitDraft,
  from: string,
  to: string,
  medium: string | null,
): Promise<FlowLink> {
  const { reader } = draft.before;
  const { a, b, idA, idB, refuse } = await pairOf(reader, { from, to }, "Element");
  const copies = (await viewFrom(reader, a.key).sharedElements()).get(a.key);
  if (idA === idB || copies?.includes(b.key)) throw refuse("A link from an element to itself is no flow link.");
  if (medium !== null && (!medium.trim() || medium.length > 255))
    throw mistakeIn("medium", `\`medium\` must have 1 to 255 characters; got ${quoted(medium)}.`);
  await putLink(draft, { from: idA, to: idB, medium });
  return { from: a.key, to: b.key, direction: "DIRECTED", medium, basis: "USER" };
}

/** It takes ids as they are, since a link outlives the elements that it joins. One that was inferred stays away. */
export async function removeFlowLink(draft: CommitDraft, from: string, to: string): Promise<boolean> {
  const { reader } = draft.before;
  const ends = { from: from.replace(/@\d+$/, ""), to: to.replace(/@\d+$/, "") };
  if (!reader.may.mayRead(projectOf(from))) await pairOf(reader, { from, to }, "Element");
  const [a, b] = await Promise.all([reader.entityById(ends.from), reader.entityById(ends.to)]);
  const view = a && viewFrom(reader, a.key);
  if (a && b && view && (await view.hasFoundLink(a.key, b.key))) {
    const nameOf = pairsAmong(await view.sharedElements());
    const isIt = (link: FlowLink) => nameOf(link) === nameOf({ from: a.key, to: b.key });
    const link = (await view.links()).others.find(isIt);
    // A link that a person added the other way round is not the one that is named.
    if (link?.basis === "USER" && !(await removeLink(draft, ends))) return false;
    const isOffered = [...(await view.linksOfOpenPorts()).values()].some(({ likely }) => likely.some(isIt));
    await putLink(draft, { from: reader.lastingIdOf(a), to: reader.lastingIdOf(b), rejected: true });
    return link !== undefined || isOffered;
  }
  if (await removeLink(draft, ends)) return true;
  await pairOf(reader, { from, to }, "Element");
  return false;
}

export async function matchLocations(
  draft: CommitDraft,
  first: string,
  second: string,
  same: boolean | null,
): Promise<void> {
  const { reader } = draft.before;
  const { a, b, idA, idB, refuse } = await pairOf(reader, { a: first, b: second }, "Location");
  const modelOf = (key: EntityKey) => reader.revisionOf(key).modelId;
  if (modelOf(a.key) === modelOf(b.key))
    throw refuse("The two are in one model; only locations of different models are matched.");
  const places = await viewFrom(reader, a.key).places();
  // A person's match overrules the rules, but not another person's.
  const matched = (own: Entity) => [
    own.key,
    ...places.matchesOf(own.key).flatMap(({ key, by }) => (by === "USER" ? key : [])),
  ];
  if (same && matched(a).some((x) => matched(b).some((y) => x !== y && modelOf(x) === modelOf(y)))) {
    throw refuse(
      "An earlier match would put two locations of one model in this place. Take it back first, with `same: null`.",
      "CONFLICT",
    );
  }
  const [lower, higher] = [idA, idB].sort() as [string, string];
  const match = { a: lower, b: higher, same: same === true };
  await putJoins(draft, "matches", [[pairOfJoin(match), same === null ? undefined : match]]);
  if (draft.isNeeded) await followFiles(draft);
}
