import type { Logger } from "pino";
import type { Budget, Settings } from "../base/index.js";
import { Permissions, Reader } from "../building/index.js";
import type { Hub } from "../live/index.js";
import type { Rights, Snapshot } from "../store/index.js";
import { Writer } from "../writes/index.js";
import type { Services } from "./services.js";

/** All that a caller can reach the store through. */
export interface Session {
  reader: Reader;
  writer: Writer;
}

/** What the server gets of the services: no database, only sessions that hold a caller's rights. */
export class Sessions {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly #services: Services;

  constructor(services: Services) {
    this.settings = services.settings;
    this.logger = services.logger;
    this.#services = services;
  }

  snapshot(bookmarks?: string[]): Promise<Snapshot> {
    return this.#services.snapshots.take(bookmarks);
  }

  /** Only after `snapshot` has succeeded. */
  lastSnapshot(): Snapshot {
    return this.#services.snapshots.lastSeen();
  }

  open(snapshot: Snapshot, rights: Rights, budget?: Budget): Session {
    const reader = new Reader(this.#services, snapshot, rights, budget);
    return { reader, writer: new Writer(this.#services, reader) };
  }

  /** For reading the building as it was at an instant. Its writer refuses everything. */
  async openAsOf(snapshot: Snapshot, time: number, rights: Rights, budget?: Budget): Promise<Session> {
    const readable = [...snapshot.projects.values()].filter(({ id }) => new Permissions(rights).mayRead(id));
    return this.open(await this.#services.snapshots.asOf(snapshot, time, readable), rights, budget);
  }

  get hub(): Hub {
    return this.#services.hub;
  }

  bookmarks(): Promise<string[]> {
    return this.#services.database.bookmarks();
  }

  get usage() {
    const { caches, importer, database, hub } = this.#services;
    return {
      cacheBytes: caches.bytes,
      importsPending: importer.pending,
      databaseCalls: database.calls,
      subscribers: hub.size,
    };
  }
}
