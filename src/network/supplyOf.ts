import { type EntityKey, entityKeyOf, hashOfText, unique } from "../base/index.js";
import { inIdOrder, type LinkColumn, outgoingIn, type ProjectView } from "../building/index.js";
import { linksAt } from "./graph/index.js";
import type { ViewedNetwork } from "./networkOf.js";
import { Members, SupplyGraph, SupplyState } from "./supply/index.js";

/** A network with who has which service in it. */
export interface ViewedSupply extends ViewedNetwork {
  /** With nothing off. */
  sound: SupplyState;
  /** Names it, for the caches. */
  supplyKey: string;
}

const BYTES_PER_MEMBER = 120;

/** `sources` is a mask by node. */
export async function supplyOf(viewed: ViewedNetwork, sources?: Uint8Array, statedOnly = false): Promise<ViewedSupply> {
  const { cache, budget } = viewed.view.reader;
  const members = await cache.get(`members ${viewed.key} ${statedOnly}`, async () => {
    const map = await viewed.services();
    await budget.pace(viewed.network.links.count);
    const made = new Members(viewed.network.graph, map, statedOnly);
    return [made, made.count * BYTES_PER_MEMBER];
  });
  const supplyKey = `${viewed.key} ${statedOnly} ${sources && hashOfText(Buffer.from(sources).toString("latin1"))}`;
  const sound = await cache.get(`supply ${supplyKey}`, async () => {
    await budget.pace(members.count);
    return [SupplyState.sound(new SupplyGraph(members, sources)), members.count * BYTES_PER_MEMBER];
  });
  return { ...viewed, sound, supplyKey };
}

export interface LinkedNodes {
  /** An assembly with no link of its own is joined by its parts. */
  partsOf(key: EntityKey): number[];
  /** The element, and the parts or else the whole that it is joined by. A fan with no link goes with its air handler. */
  nodesFor(key: EntityKey): number[];
  /** What is out when it is: itself and all its parts, as a board's breakers go with the board. */
  outWith(key: EntityKey): number[];
  hasParts(key: EntityKey): boolean;
}

export async function linkedNodesIn({ view, network, inferred }: ViewedNetwork): Promise<LinkedNodes> {
  const lookup = (name: LinkColumn) => outgoingIn(view.reader, view.revisions, name);
  const [partsAt, wholesAt] = await Promise.all([lookup("parts"), lookup("parent")]);
  const isLinked = (key: EntityKey) => linksAt(network.graph, network.nodeOf(key)).length > 0;
  function linkedPartsOf(whole: EntityKey): number[] {
    if (!inferred || !partsAt(whole).length) return [];
    const parts = new Set(partsAt(whole));
    for (const key of parts) for (const part of partsAt(key)) parts.add(part);
    return unique([...parts].filter(isLinked).map((key) => network.nodeOf(key)));
  }

  const partsOf = (whole: EntityKey) => (isLinked(whole) ? [] : linkedPartsOf(whole));
  const outWith = (key: EntityKey) => [network.nodeOf(key), ...linkedPartsOf(key)];

  function wholeOf(part: EntityKey): number[] {
    let key: EntityKey | undefined = part;
    while (inferred && key && !isLinked(key)) [key] = wholesAt(key);
    return key && key !== part ? [network.nodeOf(key)] : [];
  }
  function nodesFor(key: EntityKey): number[] {
    const parts = partsOf(key);
    return [network.nodeOf(key), ...(parts.length ? parts : wholeOf(key))];
  }
  return { partsOf, nodesFor, outWith, hasParts: (key) => partsAt(key).length > 0 };
}

/** Changes whenever an element is marked off or on. */
async function offStampOf({ reader, revisions }: ProjectView): Promise<string> {
  return String(await Promise.all(revisions.map((revision) => reader.columns.stampOf(revision, ["field off"]))));
}

/** The elements that are off, in order of id. */
export async function offKeysIn(view: ProjectView): Promise<EntityKey[]> {
  const { columns } = view.reader;
  return view.reader.cache.get(`off ${await offStampOf(view)}`, async () => {
    const keys: EntityKey[] = [];
    for (const revision of view.revisions) {
      const [cells, classes] = await Promise.all([columns.get(revision, "field off"), columns.get(revision, "class")]);
      for (let ordinal = cells.indexOf(true); ordinal >= 0; ordinal = cells.indexOf(true, ordinal + 1))
        if (classes[ordinal]) keys.push(entityKeyOf(revision.key, ordinal));
    }
    return [await inIdOrder(view.reader, keys), keys.length * 8];
  });
}

/** With some elements off, each with its parts. */
export function stateWithOff({ sound }: ViewedSupply, linked: LinkedNodes, off: readonly EntityKey[]): SupplyState {
  const nodes = off.flatMap(linked.outWith);
  return sound.after({ out: nodes.flatMap((node) => sound.supply.members.of(node)) });
}

/** The same, kept for other requests. */
export function stateBefore(viewed: ViewedSupply, off: readonly EntityKey[]): Promise<SupplyState> {
  return viewed.view.reader.cache.get(`before ${viewed.supplyKey} ${hashOfText(String(off))}`, async () => {
    const state = stateWithOff(viewed, await linkedNodesIn(viewed), off);
    return [state, state.supply.members.count + state.work * 8];
  });
}
