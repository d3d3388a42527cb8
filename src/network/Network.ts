import { firstIndexWhere, keyOf, ordinalOf, revisionKeyOf } from "../base/index.js";
import { additionsOf, type ProjectView, type Reader, sharedElements, viewOf } from "../building/index.js";
import { parseEntityId } from "../identity/index.js";
import type { FlowDirection, LinkDirection } from "../model/index.js";
import type { Revision, StoredLinks } from "../store/index.js";
import { buildFlowGraph, type FlowGraph } from "./FlowGraph.js";

/** Its ends and ports are entity keys. */
export interface FlowLink {
  from: number;
  to: number;
  fromPort?: number;
  toPort?: number;
  direction: LinkDirection;
  medium: string | null;
  inFile: boolean;
}

export interface OpenPort {
  key: number;
  node: number;
  direction?: FlowDirection;
  medium: string | null;
}

/** The flow links of all a project's models. Nodes are numbered in order of id, and a shared element is one node. */
export class Network {
  readonly graph: FlowGraph;
  /** In order of id. */
  readonly openPorts: OpenPort[] = [];
  private readonly firstNodes: number[] = [];
  private readonly firstLinks: number[] = [];
  private readonly positions: Map<number, number>;
  private readonly fileLinks: number;

  constructor(
    readonly view: ProjectView,
    private readonly stored: StoredLinks[],
    private readonly added: FlowLink[],
    private readonly shared: ReadonlyMap<number, number[]>,
  ) {
    this.positions = new Map(view.revisions.map(({ key }, position) => [key, position]));
    let [nodes, links] = [0, 0];
    view.revisions.forEach(({ entityCount }, position) => {
      this.firstNodes.push(nodes);
      this.firstLinks.push(links);
      nodes += entityCount;
      links += stored[position]?.from.length ?? 0;
    });
    this.fileLinks = links;
    const count = links + added.length;
    const [from, to, directed] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
    for (let index = 0; index < count; index++) {
      const link = this.link(index);
      from[index] = this.nodeOf(link.from);
      to[index] = this.nodeOf(link.to);
      directed[index] = Number(link.direction === "DIRECTED");
    }
    this.graph = buildFlowGraph(nodes, from, to, directed);
  }

  /** -1 for an entity outside this network's revisions. */
  nodeOf(key: number): number {
    const one = this.shared.get(key)?.[0] ?? key;
    const first = this.firstNodes[this.positions.get(revisionKeyOf(one)) ?? -1];
    return first === undefined ? -1 : first + ordinalOf(one);
  }

  /** Of a shared element, the key with the lowest id. */
  keyOf(node: number): number {
    const position = positionIn(this.firstNodes, node);
    return keyOf((this.view.revisions[position] as Revision).key, node - (this.firstNodes[position] as number));
  }

  copiesOf(node: number): number[] {
    const key = this.keyOf(node);
    return this.shared.get(key) ?? [key];
  }

  link(index: number): FlowLink {
    if (index >= this.fileLinks) return this.added[index - this.fileLinks] as FlowLink;
    const position = positionIn(this.firstLinks, index);
    const [links, at] = [this.stored[position] as StoredLinks, index - (this.firstLinks[position] as number)];
    const base = keyOf((this.view.revisions[position] as Revision).key, 0);
    return {
      from: base + (links.from[at] as number),
      to: base + (links.to[at] as number),
      fromPort: base + (links.fromPort[at] as number),
      toPort: base + (links.toPort[at] as number),
      direction: links.direction[at] as LinkDirection,
      medium: links.medium[at] ?? null,
      inFile: true,
    };
  }

  maskOf(keys: Iterable<number>): Uint8Array {
    const mask = new Uint8Array(this.graph.nodeCount);
    for (const key of keys) mask[this.nodeOf(key)] = 1;
    return mask;
  }

  /** 1 for each link whose medium fails the test. */
  linksNotCarrying(carries: (medium: string | null) => boolean): Uint8Array {
    const mask = new Uint8Array(this.graph.from.length);
    let index = 0;
    for (const media of [...this.stored.map((links) => links.medium), this.added.map((link) => link.medium)]) {
      for (const medium of media) mask[index++] = Number(!carries(medium));
    }
    return mask;
  }
}

const positionIn = (firsts: number[], index: number) =>
  firstIndexWhere(firsts.length, (position) => (firsts[position] as number) > index) - 1;

/** As it is seen from an entity. It is loaded once for each set of revisions and version of the project. */
export function networkOf(reader: Reader, entityKey: number): Promise<Network> {
  const view = viewOf(reader, reader.revisionOf(entityKey));
  return reader.derive(`network ${view.key}`, async () => {
    const [stored, open, added, shared] = await Promise.all([
      Promise.all(view.revisions.map((revision) => reader.blob(revision, "links"))),
      Promise.all(view.revisions.map((revision) => reader.blob(revision, "openPorts"))),
      addedLinks(reader, view),
      sharedElements(reader, view),
    ]);
    const network = new Network(view, stored, added, shared);
    view.revisions.forEach(({ key }, position) => {
      for (const { port, element, direction, medium } of open[position] ?? []) {
        network.openPorts.push({ key: keyOf(key, port), node: network.nodeOf(keyOf(key, element)), direction, medium });
      }
    });
    return [network, network.graph.nodeCount * 4 + network.graph.from.length * 80 + network.openPorts.length * 80];
  });
}

/** A link whose end is in none of these revisions waits until that id returns. */
async function addedLinks(reader: Reader, view: ProjectView): Promise<FlowLink[]> {
  async function elementKey(id: string): Promise<number | undefined> {
    const revision = view.revisions.find(({ modelId }) => modelId === parseEntityId(id)?.modelId);
    const entity = revision && (await reader.entityById(`${id}@${revision.number}`));
    return entity?.kind === "Element" && !entity.template ? entity.key : undefined;
  }
  const links = await Promise.all(
    (await additionsOf(reader, view)).links.map(async (link): Promise<FlowLink[]> => {
      const [from, to] = await Promise.all([elementKey(link.from), elementKey(link.to)]);
      return from === undefined || to === undefined
        ? []
        : [{ from, to, direction: "DIRECTED", medium: link.medium ?? null, inFile: false }];
    }),
  );
  return links.flat();
}
