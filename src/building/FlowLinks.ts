import { type EntityKey, entityKeyOf, firstIndexWhere } from "../base/index.js";
import { parseEntityId } from "../identity/index.js";
import type { FactBasis, FlowDirection, LinkDirection } from "../model/index.js";
import type { AddedLink, LinkRow, Revision, StoredLinks } from "../store/index.js";
import type { Reader } from "./Reader.js";

export interface FlowLink extends LinkRow<EntityKey> {
  /** Set if a third element sits on this link: how that is known. The flow then goes by way of that element. */
  splitBy?: FactBasis;
}

export const isInferred = (basis: FactBasis): boolean => basis === "GEOMETRY" || basis === "PROPERTIES";

/** Names two elements, whichever comes first. */
export const pairName = (a: EntityKey, b: EntityKey): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

export interface OpenPort {
  key: EntityKey;
  element: EntityKey;
  direction?: FlowDirection;
  medium: string | null;
}

/** Of some runs that each start at one of `firsts`, the one that holds an index. */
export const runHolding = (firsts: readonly number[], index: number): number =>
  firstIndexWhere(firsts.length, (run) => (firsts[run] as number) > index) - 1;

/** What is joined to what in a project: each file's links from port to port in turn, and then all others. */
export class FlowLinks {
  readonly count: number;
  private readonly firstLinks: number[] = [];
  private readonly portLinks: number = 0;

  constructor(
    private readonly revisions: readonly Revision[],
    private readonly stated: StoredLinks[],
    readonly others: FlowLink[],
    /** In order of id. */
    readonly openPorts: OpenPort[],
    /** By index: what settling found out about a link that a file states. */
    private readonly amendments: ReadonlyMap<number, Partial<FlowLink>> = new Map(),
  ) {
    for (const { from } of stated) {
      this.firstLinks.push(this.portLinks);
      this.portLinks += from.length;
    }
    this.count = this.portLinks + others.length;
  }

  at(index: number): FlowLink {
    if (index >= this.portLinks) return this.others[index - this.portLinks] as FlowLink;
    const position = runHolding(this.firstLinks, index);
    const links = this.stated[position] as StoredLinks;
    const at = index - (this.firstLinks[position] as number);
    const { key } = this.revisions[position] as Revision;
    const link: FlowLink = {
      from: entityKeyOf(key, links.from[at] as number),
      to: entityKeyOf(key, links.to[at] as number),
      fromPort: entityKeyOf(key, links.fromPort[at] as number),
      toPort: entityKeyOf(key, links.toPort[at] as number),
      direction: links.direction[at] as LinkDirection,
      medium: links.medium[at] ?? null,
      basis: "FILE",
    };
    return Object.assign(link, this.amendments.get(index));
  }

  /** Without `others`. */
  betweenPorts(): FlowLink[] {
    return Array.from({ length: this.portLinks }, (_, index) => this.at(index));
  }

  /** The same files' links, beside different `others`. A port that one of those joins is no longer open. */
  with(others: FlowLink[], amendments: ReadonlyMap<number, Partial<FlowLink>>): FlowLinks {
    const joined = new Set(others.flatMap(({ fromPort, toPort }) => [fromPort, toPort]));
    const openPorts = this.openPorts.filter(({ key }) => !joined.has(key));
    return new FlowLinks(this.revisions, this.stated, others, openPorts, amendments);
  }
}

/** A link whose end is in none of these revisions waits until that id returns. */
export async function linksInForce(
  reader: Reader,
  revisions: readonly Revision[],
  links: AddedLink[],
): Promise<FlowLink[]> {
  async function elementKey(id: string): Promise<EntityKey | undefined> {
    const revision = revisions.find(({ modelId }) => modelId === parseEntityId(id)?.modelId);
    const entity = revision && (await reader.entityById(`${id}@${revision.number}`));
    return entity?.kind === "Element" && !entity.template ? entity.key : undefined;
  }
  const found = await Promise.all(
    links.map(async (link): Promise<FlowLink[]> => {
      const [from, to] = await Promise.all([elementKey(link.from), elementKey(link.to)]);
      if (from === undefined || to === undefined) return [];
      return [{ from, to, direction: "DIRECTED", medium: link.medium ?? null, basis: "USER" }];
    }),
  );
  return found.flat();
}

export async function loadFlowLinks(
  reader: Reader,
  revisions: readonly Revision[],
  added: FlowLink[],
): Promise<FlowLinks> {
  async function openPortsOf(revision: Revision): Promise<OpenPort[]> {
    return (await reader.blob(revision, "openPorts")).map(({ port, element, direction, medium }) => ({
      key: entityKeyOf(revision.key, port),
      element: entityKeyOf(revision.key, element),
      direction,
      medium,
    }));
  }
  const [stated, openPorts] = await Promise.all([
    Promise.all(revisions.map((revision) => reader.blob(revision, "links"))),
    Promise.all(revisions.map(openPortsOf)),
  ]);
  return new FlowLinks(revisions, stated, added, openPorts.flat());
}
