import type { EntityKey } from "../base/index.js";
import type { PageArgs } from "../search/index.js";
import {
  doubtsOfIsolation,
  doubtsOfOutage,
  type Isolation,
  type IsolationDoubt,
  type IsolationDoubtCode,
  type IsolationOptions,
  isolationOf,
  Outage,
  outageCauses,
  placesHolding,
  type Remedy,
  type ServiceSupply,
  settingOfIds,
} from "../tracing/index.js";
import type { Fields, FilteredArgs } from "./context.js";
import { elementPages, elementsAt, entityPages, nodePages } from "./networkLists.js";

const nameOf = ({ setting: { network, asked, options } }: Isolation | Outage) => [
  ...asked.map((node) => network.keyOf(node)),
  options,
];

const knownDoubts = new WeakMap<Isolation | Outage, Promise<IsolationDoubt[]>>();

function doubtsOf(source: Isolation | Outage): Promise<IsolationDoubt[]> {
  const find = () => (source instanceof Outage ? doubtsOfOutage(source) : doubtsOfIsolation(source));
  const doubts = knownDoubts.get(source) ?? find().then(({ all }) => all);
  knownDoubts.set(source, doubts);
  return doubts;
}

const doubted: Fields<Isolation | Outage> = {
  complete: async (source) => (await doubtsOf(source)).length === 0,
  async doubts(source, { code }: { code?: IsolationDoubtCode | null }) {
    const doubts = (await doubtsOf(source)).filter((doubt) => !code || doubt.code === code);
    return doubts.map((doubt) => ({ ...doubt, name: [doubt.code, nameOf(source)] }));
  },
};

const isolation: Fields<Isolation> = {
  ...doubted,
  close: ({ setting, close }, _, { reader }) => elementsAt(reader, setting.network, close),
  steps: (source) => source.steps().map((step) => ({ ...step, key: source.setting.network.keyOf(step.node) })),
  enclosed: (source, args: FilteredArgs) =>
    elementPages(source.setting, ["enclosed", nameOf(source)], source.enclosed, args),
  sources: (source, _, { reader }) => elementsAt(reader, source.setting.network, source.sources()),
  affected(source, args: FilteredArgs) {
    const nodes = source.affected();
    return nodes && elementPages(source.setting, ["affected", nameOf(source)], nodes, args);
  },
  async affectedLocations(source, args: PageArgs, { reader }) {
    const keys = await placesHolding(reader, source.setting, source.enclosed.concat(source.affected() ?? []));
    return entityPages(reader, ["affectedLocations", nameOf(source)], args, keys);
  },
  openPorts: (source, args: PageArgs, { reader }) =>
    entityPages(reader, ["ports", nameOf(source)], args, source.openPorts()),
};

interface Within {
  outage: Outage;
  node: number;
}

const lossPages = (source: Outage, list: string, nodes: number[], args: FilteredArgs) =>
  nodePages(source.setting, [list, nameOf(source)], nodes, args, (page) =>
    page.map((node): Within => ({ outage: source, node })),
  );

const outage: Fields<Outage> = {
  ...doubted,
  losses: (source, args: FilteredArgs) => lossPages(source, "losses", source.nodes, args),
  chain: (source, args: PageArgs) => lossPages(source, "chain", source.chain(), args),
  locations: async (source, args: PageArgs, { reader }) =>
    entityPages(
      reader,
      ["losing", nameOf(source)],
      args,
      await placesHolding(reader, source.setting, source.consumers()),
    ),
  remedies: async (source) => (await source.remedies()).map((remedy) => ({ ...remedy, outage: source })),
};

const elementAt = ({ setting: { view, network } }: Outage, node: number | undefined) =>
  node === undefined ? null : view.reader.entity(network.keyOf(node));

const serviceLoss: Fields<Within> = {
  element: (loss) => elementAt(loss.outage, loss.node),
  media: (loss) => loss.outage.mediaAt(loss.node),
  because: (loss) => elementAt(loss.outage, loss.outage.causeAt(loss.node)),
  consumersCutOff: (loss) => loss.outage.consumersCutOffBy(loss.node),
};

const outageRemedy: Fields<Within & Remedy> = {
  element: (remedy) => elementAt(remedy.outage, remedy.node),
  restores: ({ outage: source, node, restores }, args: FilteredArgs) =>
    elementPages(source.setting, ["restores", node, nameOf(source)], restores, args),
};

const isolationStep: Fields<{ key: EntityKey }> = { element: ({ key }, _, { reader }) => reader.entity(key) };

const isolationDoubt: Fields<IsolationDoubt & { name: unknown }> = {
  entities: ({ name, keys }, args: PageArgs, { reader }) => entityPages(reader, name, args, keys),
};

const serviceSupply: Fields<ServiceSupply> = { elements: ({ keys }, _, { reader }) => reader.entities(keys) };

type OfArgs = { of: string[]; options?: IsolationOptions | null };

export const outageQueries: Fields<unknown> = {
  isolation: async (_, { of, options }: OfArgs, { reader }) =>
    isolationOf(await settingOfIds(reader, of, options ?? {})),
  outage: async (_, { of, options }: OfArgs, { reader }) => Outage.of(await settingOfIds(reader, of, options ?? {})),
  async outageCauses(_, args: OfArgs & FilteredArgs & { working: string[] }, { reader }) {
    const { of, working, options } = args;
    const causes = await outageCauses(reader, of, working, options ?? {});
    return causes && elementPages(causes, ["causes", of, working, options], causes.nodes, args);
  },
};

export const outageFields = {
  Isolation: isolation,
  IsolationStep: isolationStep,
  IsolationDoubt: isolationDoubt,
  Outage: outage,
  ServiceLoss: serviceLoss,
  OutageRemedy: outageRemedy,
  ServiceSupply: serviceSupply,
};
