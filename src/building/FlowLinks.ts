import { type EntityKey, entityKeyOf } from "../base/index.js";
import type { FactBasis, FlowDirection, LinkDirection } from "../model/index.js";
import type { AddedLink, Revision } from "../store/index.js";
import { runHolding } from "./byKey.js";
import { classEntriesIn, keysByIdIn } from "./entityColumns.js";
import type { Reader } from "./Reader.js";
import type { StoredLinks } from "./record/index.js";

export interface FlowLink {
  from: EntityKey;
  to: EntityKey;
  fromPort?: EntityKey;
  toPort?: EntityKey;
  direction: LinkDirection;
  medium: string | null;
  basis: FactBasis;
  circuit?: string;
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
  if (!links.length) return [];
  const [keyOf, classOf] = await Promise.all([keysByIdIn(reader, revisions), classEntriesIn(reader, revisions)]);
  const isElement = (key?: EntityKey): key is EntityKey =>
    key !== undefined && classOf(key).kind === "Element" && !classOf(key).template;
  return links.flatMap((link): FlowLink[] => {
    const [from, to] = [keyOf(link.from), keyOf(link.to)];
    return isElement(from) && isElement(to)
      ? [{ from, to, direction: "DIRECTED", medium: link.medium ?? null, basis: "USER" }]
      : [];
  });
}

export async function loadFlowLinks(
  reader: Reader,
  revisions: readonly Revision[],
  added: FlowLink[],
): Promise<FlowLinks> {
  async function openPortsOf(revision: Revision): Promise<OpenPort[]> {
    const keyOf = (ordinal: number) => entityKeyOf(revision.key, ordinal);
    const stored = await reader.fileData(revision, "openPorts");
    return stored.map(({ port, element, ...rest }) => ({ ...rest, key: keyOf(port), element: keyOf(element) }));
  }
  const [stated, openPorts] = await Promise.all([
    Promise.all(revisions.map((revision) => reader.fileData(revision, "links"))),
    Promise.all(revisions.map(openPortsOf)),
  ]);
  return new FlowLinks(revisions, stated, added, openPorts.flat());
}
