import type { Reader } from "../building/index.js";
import {
  containersOf,
  type ElementIsolation,
  type ElementTrace,
  type FlowLink,
  type FlowPath,
  type Network,
  nodesMatching,
  type TraversalStep,
} from "../network/index.js";
import { fixedList, type PageArgs } from "../search/index.js";
import type { Fields, FilteredArgs } from "./context.js";
import { entityAt } from "./modelFields.js";

interface TraceStep extends ElementTrace {
  node: number;
}

const elementsAt = (reader: Reader, network: Network, nodes: number[]) =>
  reader.entities(nodes.map((node) => network.keyOf(node)));
const entityPages = (reader: Reader, name: unknown, args: PageArgs, keys: number[]) =>
  fixedList(
    () => name,
    args,
    keys,
    (page) => reader.entities(page),
  );

const trace: Fields<ElementTrace> = {
  async steps(source, args: FilteredArgs, { reader }) {
    const nodes = await nodesMatching(reader, source.network, source.trace.steps, args.filter);
    return fixedList(
      () => ["steps", source.name, args.filter],
      args,
      nodes,
      (page) => page.map((node): TraceStep => ({ ...source, node })),
    );
  },
  links: ({ name, network, trace: { links } }, args: PageArgs) =>
    fixedList(
      () => ["links", name],
      args,
      links,
      (page) => page.map((index) => network.link(index)),
    ),
  locations: async ({ name, network, trace: { steps } }, args: PageArgs, { reader }) =>
    entityPages(reader, ["locations", name], args, await containersOf(reader, network, steps)),
  openPorts: ({ name, openPorts }, args: PageArgs, { reader }) =>
    entityPages(reader, ["ports", name], args, openPorts()),
  truncated: (source) => source.trace.truncated,
};

const traceStep: Fields<TraceStep> = {
  element: ({ network, node }, _, { reader }) => reader.entity(network.keyOf(node)),
  depth: (step) => step.trace.depthOf(step.node),
  certain: (step) => step.trace.isCertain(step.node),
  link: (step) => step.network.link(step.trace.via[step.node] as number),
};

async function elementPages(
  reader: Reader,
  field: string,
  { name, network }: ElementIsolation,
  nodes: number[],
  args: FilteredArgs,
) {
  const passing = await nodesMatching(reader, network, nodes, args.filter);
  return fixedList(
    () => [field, name, args.filter],
    args,
    passing,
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
    const keys = await containersOf(reader, source.network, source.isolation.enclosed.concat(source.affected() ?? []));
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
