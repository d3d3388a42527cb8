import type { EntityKey, PromiseOrValue } from "../base/index.js";
import type { Reader } from "../building/index.js";
import type { Network, ViewedNetwork } from "../network/index.js";
import { changingList, type PageArgs } from "../search/index.js";
import { nodesMatching } from "../tracing/index.js";
import type { FilteredArgs } from "./context.js";

// Lists of a network's elements, whose cursors notice when the network has changed.

export const elementsAt = (reader: Reader, network: Network, nodes: number[]) =>
  reader.entities(nodes.map((node) => network.keyOf(node)));

export const entityPages = (reader: Reader, name: unknown, args: PageArgs, keys: EntityKey[]) =>
  changingList(
    () => name,
    args,
    keys,
    Number,
    (page) => reader.entities(page),
  );

/** Those of some nodes that the list's filter lets through, each as `make` gives it. */
export async function nodePages<Node, Nodes extends Int32Array | number[]>(
  viewed: ViewedNetwork,
  name: unknown[],
  nodes: Nodes,
  args: FilteredArgs,
  make: (page: number[]) => PromiseOrValue<Node[]>,
) {
  const passing = await nodesMatching(viewed.view.reader, viewed, nodes, args.filter);
  return changingList(
    () => [...name, args.filter],
    args,
    passing,
    (node) => viewed.network.keyOf(node),
    make,
  );
}

export const elementPages = (viewed: ViewedNetwork, name: unknown[], nodes: number[], args: FilteredArgs) =>
  nodePages(viewed, name, nodes, args, (page) => elementsAt(viewed.view.reader, viewed.network, page));
