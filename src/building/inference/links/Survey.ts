import { append, type EntityKey } from "../../../base/index.js";
import type { FlowRole } from "../../../model/index.js";
import type { ByKey } from "../../byKey.js";
import type { Ranks } from "../../entityColumns.js";
import type { FlowLink, OpenPort } from "../../FlowLinks.js";
import type { ProjectView } from "../../ProjectView.js";
import type { Reader } from "../../Reader.js";
import type { SharedElements } from "../../sharedElements.js";

/** What the files say of a project's services, gathered for the rules that look for links. */
export interface Survey {
  reader: Reader;
  view: ProjectView;
  /** Every element that has to do with a flow, in order of id. */
  elements: EntityKey[];
  roleOf: ByKey<FlowRole>;
  mediaOf: ByKey<string[]>;
  openPorts: OpenPort[];
  joins: Joins;
  ranks: Ranks;
}

/** The links that are known so far. A shared element is one. */
export class Joins {
  private readonly neighbours = new Map<EntityKey, EntityKey[]>();
  private readonly usedPorts = new Set<EntityKey | undefined>();

  constructor(private readonly shared: SharedElements) {}

  oneOf(key: EntityKey): EntityKey {
    return this.shared.get(key)?.[0] ?? key;
  }

  add({ from, to, fromPort, toPort }: FlowLink): void {
    append(this.neighbours, this.oneOf(from), this.oneOf(to));
    append(this.neighbours, this.oneOf(to), this.oneOf(from));
    this.usedPorts.add(fromPort).add(toPort);
  }

  of(key: EntityKey): readonly EntityKey[] {
    return this.neighbours.get(this.oneOf(key)) ?? [];
  }

  /** Whether they are one element, or linked. */
  has(a: EntityKey, b: EntityKey): boolean {
    const [few, many] = this.of(a).length < this.of(b).length ? [a, b] : [b, a];
    return this.oneOf(a) === this.oneOf(b) || this.of(few).includes(this.oneOf(many));
  }

  isUsed(port: EntityKey): boolean {
    return this.usedPorts.has(port);
  }
}
