import { type EntityKey, extendDigest } from "../base/index.js";
import type { FlowLink, Reader } from "../building/index.js";
import {
  type ElementIsolation,
  type ElementTrace,
  type FlowPath,
  type Network,
  nodesMatching,
  placesHolding,
  type TraversalStep,
} from "../network/index.js";
import { changingList, type PageArgs } from "../search/index.js";
import type { Fields, FilteredArgs } from "./context.js";
import { entityAt } from "./modelFields.js";

interface TraceStep extends ElementTrace {
  node: number;
}

const elementsAt = (reader: Reader, network: Network, nodes: number[]) =>
  reader.entities(nodes.map((node) => network.keyOf(node)));
const stampOfLink = ({ from, to, fromPort, toPort }: FlowLink) =>
  [fromPort ?? from, toPort ?? to].reduce(extendDigest, 0);
const entityPages = (reader: Reader, name: unknown, args: PageArgs, keys: EntityKey[]) =>
  changingList(
    () => name,
    args,
    keys,
    Number,
    (page) => reader.entities(page),
  );

const trace: Fields<ElementTrace> = {
  async steps(source, args: FilteredArgs, { reader }) {
    return changingList(
      () => ["steps", source.name, args.filter],
      args,
      await nodesMatching(reader, source, source.trace.steps, args.filter),
      (node) => source.network.keyOf(node),
      (page) => page.map((node): TraceStep => ({ ...source, node })),
    );
  },
  links: ({ name, network, trace: { links } }, args: PageArgs) =>
    changingList(
      () => ["links", name],
      args,
      links,
      (index) => stampOfLink(network.links.at(index)),
      (page) => page.map((index) => network.links.at(index)),
    ),
  locations: async (source, args: PageArgs, { reader }) =>
    entityPages(reader, ["locations", source.name], args, await placesHolding(reader, source, source.trace.steps)),
  openPorts: ({ name, openPorts }, args: PageArgs, { reader }) =>
    entityPages(reader, ["ports", name], args, openPorts()),
  truncated: (source) => source.trace.truncated,
};

const traceStep: Fields<TraceStep> = {
  element: ({ network, node }, _, { reader }) => reader.entity(network.keyOf(node)),
  depth: (step) => step.trace.depthOf(step.node),
  certain: (step) => step.trace.isCertain(step.node),
  link: (step) => step.network.links.at(step.trace.via[step.node] as number),
};

async function elementPages(
  reader: Reader,
  field: string,
  source: ElementIsolation,
  nodes: number[],
  args: FilteredArgs,
) {
  const { name, network } = source;
  return changingList(
    () => [field, name, args.filter],
    args,
    await nodesMatching(reader, source, nodes, args.filter),
    (node) => network.keyOf(node),
    (page) => elementsAt(reader, network, page),
  );
}

const isolation: Fields<ElementIsolation> = {
  close: (source, _, { reader }) => elementsAt(reader, source.network, source.isolation.close),
  enclosed: (source, args: FilteredArgs, { reader }) =>
    elementPages(reader, "enclosed", source, source.isolation.enclosed, args),
  sources: (source, _, { reader }) => elementsAt(reader, source.network, source.isolation.sources()),
  affected(source, args: FilteredArgs, { reader }) {
    const nodes = source.affected();
    return nodes && elementPages(reader, "affected", source, nodes, args);
  },
  async affectedLocations(source, args: PageArgs, { reader }) {
    const keys = await placesHolding(reader, source, source.isolation.enclosed.concat(source.affected() ?? []));
    return entityPages(reader, ["affectedLocations", source.name], args, keys);
  },
  openPorts: ({ name, openPorts }, args: PageArgs, { reader }) =>
    entityPages(reader, ["ports", name], args, openPorts()),
};

const flowLink: Fields<FlowLink> = {
  from: ({ from }, _, { reader }) => reader.entity(from),
  to: ({ to }, _, { reader }) => reader.entity(to),
  fromPort: ({ fromPort }, _, { reader }) => entityAt(reader, fromPort),
  toPort: ({ toPort }, _, { reader }) => entityAt(reader, toPort),
};

const flowPath: Fields<FlowPath> = { elements: ({ elementKeys }, _, { reader }) => reader.entities(elementKeys) };

const step: Fields<TraversalStep> = {
  entity: ({ key }, _, { reader }) => reader.entity(key),
  previous: ({ previous }, _, { reader }) => reader.entity(previous),
};

export const networkFields = {
  Trace: trace,
  TraceStep: traceStep,
  Isolation: isolation,
  FlowLink: flowLink,
  FlowPath: flowPath,
  Step: step,
};
