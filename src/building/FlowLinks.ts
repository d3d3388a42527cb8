import { type EntityKey, entityKeyOf, firstIndexWhere } from "../base/index.js";
import { parseEntityId } from "../identity/index.js";
import type { FlowDirection, LinkDirection } from "../model/index.js";
import type { AddedLink, Revision, StoredLinks } from "../store/index.js";
import type { Reader } from "./Reader.js";

export interface FlowLink {
  from: EntityKey;
  to: EntityKey;
  fromPort?: EntityKey;
  toPort?: EntityKey;
  direction: LinkDirection;
  medium: string | null;
  inFile: boolean;
}

export interface OpenPort {
  key: EntityKey;
  element: EntityKey;
  direction?: FlowDirection;
  medium: string | null;
}

/** Of some runs that each start at one of `firsts`, the one that holds an index. */
export const runHolding = (firsts: readonly number[], index: number): number =>
  firstIndexWhere(firsts.length, (run) => (firsts[run] as number) > index) - 1;

/** What is joined to what in a project: each file's links in turn, and then those that no file states. */
export class FlowLinks {
  readonly count: number;
  private readonly firstLinks: number[] = [];
  private readonly fileLinks: number = 0;

  constructor(
    private readonly revisions: readonly Revision[],
    private readonly stated: StoredLinks[],
    readonly added: FlowLink[],
    /** In order of id. */
    readonly openPorts: OpenPort[],
  ) {
    for (const { from } of stated) {
      this.firstLinks.push(this.fileLinks);
      this.fileLinks += from.length;
    }
    this.count = this.fileLinks + added.length;
  }

  at(index: number): FlowLink {
    if (index >= this.fileLinks) return this.added[index - this.fileLinks] as FlowLink;
    const position = runHolding(this.firstLinks, index);
    const links = this.stated[position] as StoredLinks;
    const at = index - (this.firstLinks[position] as number);
    const { key } = this.revisions[position] as Revision;
    return {
      from: entityKeyOf(key, links.from[at] as number),
      to: entityKeyOf(key, links.to[at] as number),
      fromPort: entityKeyOf(key, links.fromPort[at] as number),
      toPort: entityKeyOf(key, links.toPort[at] as number),
      direction: links.direction[at] as LinkDirection,
      medium: links.medium[at] ?? null,
      inFile: true,
    };
  }

  /** One for each link. */
  media(): (string | null)[] {
    return ([] as (string | null)[]).concat(
      ...this.stated.map((links) => links.medium),
      this.added.map((link) => link.medium),
    );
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
      return [{ from, to, direction: "DIRECTED", medium: link.medium ?? null, inFile: false }];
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
