import { extendDigest } from "../base/index.js";
import type { FlowLink } from "../building/index.js";
import { carrierOfLink, type NetworkLink } from "../network/index.js";
import { changingList, type PageArgs } from "../search/index.js";
import { type ElementTrace, type FlowPath, placesHolding, type TraversalStep } from "../tracing/index.js";
import type { Fields, FilteredArgs } from "./context.js";
import { entityAt } from "./modelFields.js";
import { entityPages, nodePages } from "./networkLists.js";

interface TraceStep extends ElementTrace {
  node: number;
}

const stampOfLink = ({ from, to, fromPort, toPort }: FlowLink) =>
  [fromPort ?? from, toPort ?? to].reduce(extendDigest, 0);
const trace: Fields<ElementTrace> = {
  steps: (source, args: FilteredArgs) =>
    nodePages(source, ["steps", source.name], source.trace.steps, args, (page) =>
      page.map((node): TraceStep => ({ ...source, node })),
    ),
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
  FlowLink: flowLink,
  LikelyLink: linkEnds,
  FlowPath: flowPath,
  Step: step,
};
