import { type EntityKey, extendDigest } from "../base/index.js";
import type { FlowLink, Reader } from "../building/index.js";
import type {
  ElementTrace,
  FlowPath,
  Isolation,
  IsolationDoubt,
  Network,
  NetworkLink,
  TraversalStep,
} from "../network/index.js";
import { carrierOfLink, doubtsAbout, nodesMatching, placesHolding } from "../network/index.js";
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
      (index) => stampOfLink(network.linkAt(index)),
      (page) => page.map((index) => network.linkAt(index)),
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
  link: (step) => step.network.linkAt(step.trace.via[step.node] as number),
};

const nameOf = ({ setting: { network, element, options } }: Isolation) => [network.keyOf(element), options];

async function elementPages(reader: Reader, field: string, source: Isolation, nodes: number[], args: FilteredArgs) {
  const { network } = source.setting;
  return changingList(
    () => [field, nameOf(source), args.filter],
    args,
    await nodesMatching(reader, source.setting, nodes, args.filter),
    (node) => network.keyOf(node),
    (page) => elementsAt(reader, network, page),
  );
}

const knownDoubts = new WeakMap<Isolation, Promise<IsolationDoubt[]>>();

function doubtsOf(reader: Reader, source: Isolation): Promise<IsolationDoubt[]> {
  const doubts = knownDoubts.get(source) ?? doubtsAbout(reader, source);
  knownDoubts.set(source, doubts);
  return doubts;
}

const isolation: Fields<Isolation> = {
  close: ({ setting, close }, _, { reader }) => elementsAt(reader, setting.network, close),
  steps: (source) => source.steps().map((step) => ({ ...step, key: source.setting.network.keyOf(step.node) })),
  complete: async (source, _, { reader }) => (await doubtsOf(reader, source)).length === 0,
  doubts: async (source, _, { reader }) =>
    (await doubtsOf(reader, source)).map((doubt) => ({ ...doubt, name: [doubt.code, nameOf(source)] })),
  enclosed: (source, args: FilteredArgs, { reader }) => elementPages(reader, "enclosed", source, source.enclosed, args),
  sources: (source, _, { reader }) => elementsAt(reader, source.setting.network, source.sources()),
  affected(source, args: FilteredArgs, { reader }) {
    const nodes = source.affected();
    return nodes && elementPages(reader, "affected", source, nodes, args);
  },
  async affectedLocations(source, args: PageArgs, { reader }) {
    const keys = await placesHolding(reader, source.setting, source.enclosed.concat(source.affected() ?? []));
    return entityPages(reader, ["affectedLocations", nameOf(source)], args, keys);
  },
  openPorts: (source, args: PageArgs, { reader }) =>
    entityPages(reader, ["ports", nameOf(source)], args, source.openPorts()),
};

const isolationStep: Fields<{ key: EntityKey }> = { element: ({ key }, _, { reader }) => reader.entity(key) };

const isolationDoubt: Fields<IsolationDoubt & { name: unknown }> = {
  entities: ({ name, keys }, args: PageArgs, { reader }) => entityPages(reader, name, args, keys),
};

const linkEnds: Fields<FlowLink> = {
  from: ({ from }, _, { reader }) => reader.entity(from),
  to: ({ to }, _, { reader }) => reader.entity(to),
  fromPort: ({ fromPort }, _, { reader }) => entityAt(reader, fromPort),
  toPort: ({ toPort }, _, { reader }) => entityAt(reader, toPort),
};

const flowLink: Fields<NetworkLink> = {
  ...linkEnds,
  inFile: ({ basis }) => basis === "FILE",
  directionInferred: ({ directionInferred = false }) => directionInferred,
  carrier: (link, _, { reader }) => carrierOfLink(reader, link),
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
  IsolationStep: isolationStep,
  IsolationDoubt: isolationDoubt,
  FlowLink: flowLink,
  LikelyLink: linkEnds,
  FlowPath: flowPath,
  Step: step,
};
