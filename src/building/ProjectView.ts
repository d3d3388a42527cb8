import { digestOfText, type EntityKey, keyBeside, revisionKeyOf, type Soon, unique, whenReady } from "../base/index.js";
import { byModel, projectOf } from "../identity/index.js";
import { type AssetRecord, type Axes, axesBetween, type PlaceLevel, SAME_AXES } from "../model/index.js";
import type { Additions, Entity, Project, Revision, SettlementSummary } from "../store/index.js";
import type { Weighed } from "./Caches.js";
import { incoming } from "./columns.js";
import { type Moves, movesOf, ProjectEdits } from "./edits/index.js";
import { type FlowLinks, isInferred, linksInForce, loadFlowLinks } from "./FlowLinks.js";
import { type LinkRulings, type PortLeads, pairsAmong, portLeadsOf, withFoundLinks } from "./foundLinks.js";
import type { Lead } from "./foundRooms.js";
import { noticeUnsettled } from "./geometry.js";
import { hasSettledAnswers } from "./isSettled.js";
import { loadPlaces, type Places } from "./Places.js";
import type { Reader } from "./Reader.js";
import { referencedIn } from "./referencedIn.js";
import { type Found, foundIn, NOTHING_FOUND } from "./settlement.js";
import { findBorrowedAssets, findSharedElements, type SharedElements } from "./sharedElements.js";
import { containersIn, Whereabouts } from "./Whereabouts.js";

const NOTHING_SHARED: SharedElements = new Map();
const NOTHING_BORROWED = new Map<EntityKey, Partial<AssetRecord>>();

/**
 * A project's revisions as one building, with what follows from them together and what people added. It alone says what
 * a value is, where a thing is and what it is joined to. A person's word comes first, then the file's, then inference.
 */
export class ProjectView {
  /** Names all that the view rests on, for the caches. */
  readonly key: string;
  private readonly revisionsKey: string;
  /** For what rests only on the files and on people. */
  private readonly statedKey: string;
  /** A page asks once for each row, and each promise would slow GraphQL down. */
  private readonly atHand = new Map<string, Soon<object>>();

  constructor(
    private readonly reader: Reader,
    readonly project: Project,
    /** In order of entity id. */
    readonly revisions: readonly Revision[],
    /** While the project settles: what is taken in place of the stored settlement. */
    private readonly draft?: Found & { name: "stated" | "found" },
  ) {
    this.revisionsKey = revisions.map(({ key }) => key).join();
    this.statedKey = `${this.revisionsKey} v${project.version}`;
    const derived = [
      draft?.name ?? project.settlementId,
      project.settlement,
      project.shapingEdit,
      ...revisions.map(({ geometry }) => geometry),
    ];
    this.key = `${this.statedKey} ${digestOfText(derived.join())}`;
  }

  private keptAtHand<Value extends object>(name: string, make: () => Soon<Value>): Soon<Value> {
    if (!this.atHand.has(name)) {
      const making = whenReady(make(), (value) => {
        this.atHand.set(name, value);
        return value;
      });
      this.atHand.set(name, making);
    }
    return this.atHand.get(name) as Soon<Value>;
  }

  private derive<Value extends object>(name: string, key: string, make: () => Promise<Weighed<Value>>): Soon<Value> {
    return this.keptAtHand(name, () => this.reader.derive(`${name} ${key}`, make));
  }

  private get isJoined(): boolean {
    return this.revisions.length > 1;
  }

  additions(): Soon<Additions> {
    const { id, version } = this.project;
    if (!version) return { links: [], rulings: [] };
    return this.derive("additions", `${id} v${version}`, async () => {
      const additions = await this.reader.reads.additions(id);
      return [additions, (additions.links.length + additions.rulings.length) * 400];
    });
  }

  places(): Soon<Places> {
    return this.derive("places", this.statedKey, async () => {
      const places = await loadPlaces(this.reader, this.revisions, (await this.additions()).rulings);
      return [places, places.size * 800];
    });
  }

  sharedElements(): Soon<SharedElements> {
    if (!this.isJoined) return NOTHING_SHARED;
    return this.derive("shared", this.revisionsKey, async () => {
      const shared = await findSharedElements(this.reader, this.revisions);
      return [shared, shared.size * 100];
    });
  }

  /** Those of the project's current revisions. */
  edits(): Soon<ProjectEdits> {
    const current = viewOfProject(this.reader, this.project);
    if (current !== this) return current.edits();
    return this.keptAtHand("edits", () => {
      const { reader, project } = this;
      const log = reader.editLogOf(project);
      if (!this.isJoined) return whenReady(log, (all) => new ProjectEdits(reader, project, all, (key) => [key]));
      return Promise.all([log, this.sharedElements(), this.places()]).then(
        ([all, shared, places]) =>
          new ProjectEdits(reader, project, all, (key) => shared.get(key) ?? places.copiesOf(key)),
      );
    });
  }

  /** To be called for each answer that settling may still change. */
  noticeIfUnsettled(): void {
    const { reader, project } = this;
    if (
      !reader.once(
        `settled ${project.id}`,
        () => !project.revisions.length || hasSettledAnswers(project, reader.limits),
      )
    )
      noticeUnsettled(reader, project.id);
  }

  /** An earlier revision has no share in it: it was found for the current one. */
  private found(): Soon<Found> {
    const { reader, project } = this;
    const { settlementId } = project;
    if (this.draft || !settlementId) return this.draft ?? NOTHING_FOUND;
    return this.derive(
      "found",
      `${this.revisionsKey} ${project.revisions.map(({ key }) => key)} ${settlementId}`,
      async () => {
        const [settlement, length] = await reader.reads.settlement(project.id, settlementId);
        const current = this.revisions.filter((revision) => project.revisions.some(({ key }) => key === revision.key));
        return [await foundIn(reader, current, settlement), 2 * length];
      },
    );
  }

  /** Settling finds rooms without them, so that what it stores still holds when one is dropped. */
  private async moves(): Promise<Moves> {
    const isSeen = (key: EntityKey | null) =>
      key === null || this.revisions.some((revision) => revision.key === revisionKeyOf(key));
    if (!this.project.shapingEdit || this.draft?.name === "stated") return new Map();
    return new Map([...(await movesOf(this.reader, await this.edits()))].filter((move) => move.every(isSeen)));
  }

  whereabouts(): Soon<Whereabouts> {
    return this.derive("whereabouts", this.key, async () => {
      const [places, shared, { rooms }, containerOf, moves] = await Promise.all([
        this.places(),
        this.sharedElements(),
        this.found(),
        containersIn(this.reader, this.revisions),
        this.moves(),
      ]);
      const entities = this.revisions.reduce((sum, { entityCount }) => sum + entityCount, 0);
      return [
        new Whereabouts(places, shared, rooms, containerOf, moves),
        entities * 8 + shared.size * 50 + rooms.size * 200,
      ];
    });
  }

  /** An entity's space, storey, building or site, and how that is known. */
  find(entity: Entity, level: PlaceLevel): Soon<Lead | undefined> {
    if (!this.project.shapingEdit) return this.findUnmoved(entity, level);
    return whenReady(this.whereabouts(), (known) =>
      known.moves.has(entity.key) ? known.find(entity.key, level) : this.findUnmoved(entity, level),
    );
  }

  private findUnmoved(entity: Entity, level: PlaceLevel): Soon<Lead | undefined> {
    const stated = entity[level];
    if (stated !== undefined) return { location: keyBeside(entity.key, stated), basis: "FILE" };
    if (level === "space") this.noticeIfUnsettled();
    const knowsMore = this.isJoined || this.project.settlementId;
    return knowsMore ? whenReady(this.whereabouts(), (known) => known.find(entity.key, level)) : undefined;
  }

  locate(entity: Entity, level: PlaceLevel): Soon<EntityKey | undefined> {
    return whenReady(this.find(entity, level), (lead) => lead?.location);
  }

  spacesOf({ key }: Entity): Soon<EntityKey[]> {
    this.noticeIfUnsettled();
    return whenReady(this.whereabouts(), (known) => known.spacesOf(key));
  }

  private get summary(): SettlementSummary {
    return this.reader.once(`summary ${this.project.settlement}`, () =>
      JSON.parse(this.project.settlement ?? '{"axes":{},"strays":{}}'),
    );
  }

  /** How a model's axes stand in those that the project's models share. */
  axesOf({ modelId }: Revision): Axes {
    return this.summary.axes[modelId] ?? SAME_AXES;
  }

  /** How one model's axes stand in another's. */
  axesBetween(from: Revision, to: Revision): Axes {
    return axesBetween(this.axesOf(from), this.axesOf(to));
  }

  /** Why a current revision seems to be in other coordinates than the rest of its project, if it does. */
  strayingOf(revision: Revision): string | undefined {
    return this.reader.isCurrent(revision) ? this.summary.strays[revision.modelId] : undefined;
  }

  /** All that is in some places, at any depth and from every model, locations aside. A key may come twice. */
  async contentsOf(locations: readonly EntityKey[]): Promise<EntityKey[]> {
    this.noticeIfUnsettled();
    const whereabouts = await this.whereabouts();
    const inside = whereabouts.places.inside(locations);
    const contained = await Promise.all(inside.map((key) => incoming(this.reader, key, "container")));
    const { moves } = whereabouts;
    const staying = moves.size ? contained.flat().filter((key) => !moves.has(key)) : contained.flat();
    return staying.concat(whereabouts.guestsOf(locations));
  }

  /** What is in some places, and what their files list in them without making it their container: a fire zone's dampers. */
  async everythingIn(locations: readonly EntityKey[]): Promise<{ locations: EntityKey[]; others: EntityKey[] }> {
    const places = await this.places();
    const referenced = await referencedIn(this.reader, unique(locations.flatMap((key) => places.copiesOf(key))));
    const listed = referenced.filter((key) => places.has(key));
    const others = await this.contentsOf([...locations, ...listed]);
    return {
      locations: places.inside(locations, true).concat(places.inside(listed)),
      others: others.concat(referenced.filter((key) => !places.has(key))),
    };
  }

  /** As the files have it, with no edit. */
  borrowedAssets(): Soon<ReadonlyMap<EntityKey, Partial<AssetRecord>>> {
    if (!this.isJoined) return NOTHING_BORROWED;
    return this.derive("borrowed", this.revisionsKey, async () => {
      const borrowed = await findBorrowedAssets(this.reader, await this.sharedElements());
      return [borrowed, borrowed.size * 300];
    });
  }

  assetOf({ key, asset, isEdited }: Entity): Soon<AssetRecord | undefined> {
    if (!asset || isEdited || !this.isJoined) return asset;
    return whenReady(this.borrowedAssets(), (borrowed) => ({ ...asset, ...borrowed.get(key) }));
  }

  private async linkRulings(): Promise<LinkRulings> {
    const { links } = await this.additions();
    const inForce = (isRejected: boolean) =>
      linksInForce(
        this.reader,
        this.revisions,
        links.filter(({ rejected = false }) => rejected === isRejected),
      );
    const [added, rejected] = await Promise.all([inForce(false), inForce(true)]);
    return { added, rejected };
  }

  /** Only those that a file states from port to port, and those that people added. */
  statedLinks(): Soon<FlowLinks> {
    return this.derive("stated links", this.statedKey, async () => {
      const links = await loadFlowLinks(this.reader, this.revisions, (await this.linkRulings()).added);
      return [links, (links.count + links.openPorts.length) * 60];
    });
  }

  links(): Soon<FlowLinks> {
    return this.derive("links", this.key, async () => {
      const [stated, found, rulings, shared] = await Promise.all([
        this.statedLinks(),
        this.found(),
        this.linkRulings(),
        this.sharedElements(),
      ]);
      const links = withFoundLinks(stated, found.links, rulings, shared);
      return [links, (links.others.length + found.links.media.length) * 150 + links.openPorts.length * 8];
    });
  }

  /** Whether settling found a link between two elements, or thought one likely, whatever people said of it. */
  async hasFoundLink(from: EntityKey, to: EntityKey): Promise<boolean> {
    const pairOf = pairsAmong(await this.sharedElements());
    const { links, likely } = (await this.found()).links;
    const pair = pairOf({ from, to });
    return [...links.filter(({ basis }) => isInferred(basis)), ...likely].some((link) => pairOf(link) === pair);
  }

  /** For each port that its file leaves open: the link that it has all the same, and the likely ones. */
  leadsOfOpenPorts(): Soon<Map<EntityKey, PortLeads>> {
    return this.derive("port leads", this.key, async () => {
      const [links, found, { rejected }, shared] = await Promise.all([
        this.links(),
        this.found(),
        this.linkRulings(),
        this.sharedElements(),
      ]);
      const leads = portLeadsOf(links.others, found.links.likely, rejected, shared);
      return [leads, leads.size * 150];
    });
  }
}

export const viewOfProject = (reader: Reader, project: Project): ProjectView =>
  reader.once(`view of ${project.id}`, () => new ProjectView(reader, project, project.revisions));

/** A revision, current or not, with the current ones of its project's other models. */
export function viewOf(reader: Reader, revision: Revision): ProjectView {
  return reader.once(`view ${revision.key}`, () => {
    const id = projectOf(revision.modelId);
    const project = reader.project(id) ?? { id, version: 0, revisions: [] };
    if (project.revisions.some(({ key }) => key === revision.key)) return viewOfProject(reader, project);
    const others = project.revisions.filter(({ modelId }) => modelId !== revision.modelId);
    return new ProjectView(reader, project, [...others, revision].sort(byModel));
  });
}

/** The building as it is seen from an entity. */
export const viewFrom = (reader: Reader, key: EntityKey): ProjectView => viewOf(reader, reader.revisionOf(key));
