import { entityKeyOf, ordinalOf } from "../base/index.js";
import { entityNamed, isShown, type ProjectView, type Reader } from "../building/index.js";
import type { ViewedNetwork } from "../network/index.js";
import { type EntityFilter, isEverything, match, scopeOfView, selectionOf } from "../search/index.js";
import type { Entity } from "../store/index.js";

export async function maskOfFilter(
  reader: Reader,
  { view, network }: ViewedNetwork,
  filter: EntityFilter,
): Promise<Uint8Array> {
  return network.maskOf((await match(reader, scopeOfView(view), selectionOf(reader, filter).filter)).keys);
}

/** An id with no revision means the entity as the view's revision of its model has it. */
export async function entityInView(
  reader: Reader,
  view: ProjectView,
  id: string,
  field: string,
  kind?: "Element" | "System",
): Promise<Entity> {
  const revision = view.revisions.find(({ modelId }) => id.startsWith(`${modelId}/`));
  const stated = revision && !isShown(revision) ? revision : undefined;
  const entity = await entityNamed(reader, stated && !id.includes("@") ? `${id}@${stated.number}` : id, field, kind);
  const isOfThatFile = reader.revisionOf(entity.key).fileKey === stated?.fileKey;
  return isOfThatFile ? reader.loadEntity(entityKeyOf(stated.key, ordinalOf(entity.key))) : entity;
}

export async function maskOfIds(
  reader: Reader,
  { view, network }: ViewedNetwork,
  ids: string[],
  field: string,
): Promise<Uint8Array> {
  const elements = await Promise.all(ids.map((id) => entityInView(reader, view, id, field, "Element")));
  return network.maskOf(elements.map(({ key }) => key));
}

/** A shared element passes if any model's copy does. */
export async function nodesMatching<Nodes extends Int32Array | number[]>(
  reader: Reader,
  viewed: ViewedNetwork,
  nodes: Nodes,
  filter: EntityFilter | null | undefined,
): Promise<Nodes> {
  if (!filter || isEverything(selectionOf(reader, filter).filter)) return nodes;
  const mask = await maskOfFilter(reader, viewed, filter);
  return nodes.filter((node) => mask[node] === 1) as Nodes;
}
