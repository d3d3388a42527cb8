import type { EntityKey } from "../base/index.js";
import { outgoing, type Reader, viewFrom } from "../building/index.js";
import type { Entity } from "../store/index.js";
import { linksAt } from "./graph/index.js";
import { Isolation, type IsolationOptions } from "./Isolation.js";
import { defaultIsolators } from "./isolators.js";
import { maskOfFilter, maskOfIds } from "./masks.js";
import { linksNotCarrying } from "./media.js";
import { linkedPartsOf, networkOf, type ViewedNetwork } from "./networkOf.js";

/** A part with no link of its own, such as the fan in an air handler, is isolated with its whole. */
async function linkedWholeOf(reader: Reader, { network, inferred }: ViewedNetwork, part: EntityKey): Promise<number[]> {
  const isLinked = (key: EntityKey) => linksAt(network.graph, network.nodeOf(key)).length > 0;
  let key: EntityKey | undefined = part;
  while (inferred && key && !isLinked(key)) [key] = await outgoing(reader, key, "parent");
  return key && key !== part ? [network.nodeOf(key)] : [];
}

export async function isolationOf(reader: Reader, { key }: Entity, options: IsolationOptions): Promise<Isolation> {
  const viewed = await networkOf(reader, viewFrom(reader, key), options.inferred);
  const { network } = viewed;
  reader.budget.chargeObjects(network.graph.nodeCount / 50);
  const [map, closable, unavailable, chosenSources, parts] = await Promise.all([
    viewed.services(),
    options.isolators ? maskOfFilter(reader, viewed, options.isolators) : defaultIsolators(reader, viewed),
    options.unavailable ? maskOfIds(reader, viewed, options.unavailable, "unavailable") : undefined,
    options.sources ? maskOfFilter(reader, viewed, options.sources) : undefined,
    linkedPartsOf(reader, viewed, key),
  ]);
  const element = network.nodeOf(key);
  const inner = parts.length ? parts : await linkedWholeOf(reader, viewed, key);
  await reader.budget.pace(network.graph.nodeCount);
  return new Isolation({
    ...viewed,
    options,
    element,
    starts: [element, ...inner],
    map,
    isolators: unavailable ? closable.map((is, node) => (unavailable[node] ? 0 : is)) : closable,
    unavailable,
    chosenSources,
    closedLinks: options.media ? linksNotCarrying(reader, viewed, options.media) : undefined,
  });
}
