import { type EntityKey, mistakeIn, quoted, unique } from "../base/index.js";
import { entityNamed, type ProjectView, type Reader, viewFrom } from "../building/index.js";
import type { LinkedNodes, SupplyState, ViewedNetwork, ViewedSupply } from "../network/index.js";
import { linkedNodesIn, networkOf, offKeysIn, stateBefore, supplyOf } from "../network/index.js";
import type { EntityFilter } from "../search/index.js";
import { entityInView, maskOfFilter } from "./masks.js";

export interface IsolationOptions {
  media?: string[] | null;
  isolators?: EntityFilter | null;
  unavailable?: string[] | null;
  sources?: EntityFilter | null;
  inferred?: boolean;
  off?: string[] | null;
  on?: string[] | null;
}

/** The network that a question is asked of, as it stands. */
export interface Situation extends ViewedSupply {
  options: IsolationOptions;
  linked: LinkedNodes;
  /** By node: the sources that the caller named. */
  chosenSources?: Uint8Array;
  off: EntityKey[];
  /** With those out. */
  before: SupplyState;
}

/** What an outage or an isolation is about. All numbers are nodes. */
export interface OutageSetting extends Situation {
  asked: number[];
  /** Those asked about, and the parts or the wholes that they are joined by. */
  starts: number[];
}

const MOST_IDS = 1000;

/** The view of the first, in which all others must be too. */
export async function viewOfFirst(reader: Reader, ids: readonly string[]): Promise<ProjectView> {
  if (ids[0] === undefined) throw mistakeIn("of", "`of` needs at least one id.");
  return viewFrom(reader, (await entityNamed(reader, ids[0], "of")).key);
}

export async function entitiesInView(view: ProjectView, ids: readonly string[], field: string, kind?: "Element") {
  if (ids.length > MOST_IDS) throw mistakeIn(field, `\`${field}\` takes at most ${MOST_IDS} ids.`, "LIMIT_EXCEEDED");
  const entities = await Promise.all(ids.map((id) => entityInView(view.reader, view, id, field, kind)));
  const stranger = entities.findIndex(({ key }) => !view.revisions.includes(view.reader.revisionOf(key)));
  if (stranger < 0) return entities;
  const message = `\`${field}\`: ${quoted(ids[stranger] as string)} is in another project or revision than the rest.`;
  throw mistakeIn(field, message, "DIFFERENT_PROJECTS");
}

async function offFor({ view, network }: ViewedNetwork, { off, on }: IsolationOptions): Promise<EntityKey[]> {
  const nodesOf = async (ids: string[] | null | undefined, field: string) =>
    (await entitiesInView(view, ids ?? [], field, "Element")).map(({ key }) => network.nodeOf(key));
  const [recorded, turnedOff, turnedOn] = await Promise.all([offKeysIn(view), nodesOf(off, "off"), nodesOf(on, "on")]);
  const isOn = new Set(turnedOn);
  const both = turnedOff.findIndex((node) => isOn.has(node));
  if (both >= 0) throw mistakeIn("on", `${quoted(off?.[both] as string)} is under both \`off\` and \`on\`.`);
  const nodes = unique([...recorded.map((key) => network.nodeOf(key)), ...turnedOff]).filter((node) => !isOn.has(node));
  return nodes.sort((a, b) => a - b).map((node) => network.keyOf(node));
}

export async function situationOf(view: ProjectView, options: IsolationOptions): Promise<Situation> {
  const { reader } = view;
  const viewed = await networkOf(reader, view, options.inferred);
  reader.budget.chargeObjects(viewed.network.graph.nodeCount / 50);
  const chosenSources = options.sources ? await maskOfFilter(reader, viewed, options.sources) : undefined;
  const [supplied, linked, off] = await Promise.all([
    supplyOf(viewed, chosenSources),
    linkedNodesIn(viewed),
    offFor(viewed, options),
  ]);
  return { ...supplied, options, linked, chosenSources, off, before: await stateBefore(supplied, off) };
}

export async function outageSettingOf(
  view: ProjectView,
  keys: EntityKey[],
  options: IsolationOptions,
): Promise<OutageSetting> {
  const situation = await situationOf(view, options);
  const { network, linked } = situation;
  await view.reader.budget.pace(network.graph.nodeCount);
  const [asked, starts] = [keys.map((key) => network.nodeOf(key)), keys.flatMap(linked.nodesFor)];
  return { ...situation, asked: unique(asked), starts: unique(starts) };
}

export async function settingOfIds(reader: Reader, ids: string[], options: IsolationOptions): Promise<OutageSetting> {
  const view = await viewOfFirst(reader, ids);
  const keys = (await entitiesInView(view, ids, "of", "Element")).map(({ key }) => key);
  return outageSettingOf(view, keys, options);
}

/** The same question, with only the links that files and people state. */
export async function withStatedLinks<Setting extends OutageSetting>(setting: Setting): Promise<Setting> {
  const stated = await supplyOf(setting, setting.chosenSources, true);
  return { ...setting, ...stated, before: await stateBefore(stated, setting.off) };
}
