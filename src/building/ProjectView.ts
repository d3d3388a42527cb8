import type { EntityKey, PromiseOrValue } from "../base/index.js";
import { compareText, entityKeyOf, isPresent, keyBeside, sumOf, unique, whenReady } from "../base/index.js";
import { byModel, projectOf } from "../identity/index.js";
import { type Axes, axesBetween, type EntityKind, type PlaceLevel, SAME_AXES } from "../model/index.js";
import type { AddedLink, Entity, PlaceMatch, Project, Revision } from "../store/index.js";
import { acrossRevisions, type ByKey } from "./byKey.js";
import { type Maker, weightOfJson } from "./Caches.js";
import { isShown } from "./Columns.js";
import { cellsIn, keysOfRevision, kindsIn } from "./entityColumns.js";
import { type FlowLink, type FlowLinks, isInferred, linksInForce, loadFlowLinks } from "./FlowLinks.js";
import type { FoundLinks, LinkDecisions, LinksOfPort } from "./foundLinks.js";
import { linksByPort, mapFoundLinks, NO_FOUND_LINKS, pairsAmong, withFoundLinks } from "./foundLinks.js";
import { type FoundPlace, type FoundRooms, loadFoundRooms, loadMoves } from "./foundRooms.js";
import { noticeUnsettled } from "./geometry.js";
import { incoming } from "./linkColumns.js";
import { loadPlaces, type Places } from "./Places.js";
import type { Reader } from "./Reader.js";
import type { ColumnName } from "./record/index.js";
import { referencedIn } from "./referencedIn.js";
import { hasSettledAnswers } from "./settling.js";
import { findSharedElements, type SharedElements } from "./sharedElements.js";
import { Whereabouts } from "./Whereabouts.js";

const NOTHING_SHARED: SharedElements = new Map();

/**
 * A project's revisions as one building: which places and elements are one, where a thing is, and what it is joined to.
 * A person's word comes first, then the file's, then inference.
 */
export class ProjectView {
  /** Names all that the view rests on, for the caches. */
  readonly key: string;
  private readonly filesKey: string;
  /** For what rests only on the files, and on the links and matches of people. */
  private readonly statedKey: string;

  constructor(
    readonly reader: Reader,
    readonly project: Project,
    /** In order of entity id. */
    readonly revisions: readonly Revision[],
    /** Inference starts from a view that holds neither its own results nor the rooms that people set. */
    private readonly isBare = false,
  ) {
    const { joins, inputs, results } = project.commit.lastChange;
    this.filesKey = revisions.map(({ key, fileKey }) => `${key}/${fileKey}`).join();
    this.statedKey = `${this.filesKey} ${joins.id}`;
    this.key = `${this.statedKey} ${inputs.id} ${isBare ? "bare" : results.id}`;
  }

  private cached<Value extends object>(name: string, key: string, make: Maker<Value>): PromiseOrValue<Value> {
    const { cache } = this.reader;
    return cache.atHand(`${name} at hand ${key}`, () => cache.get(`${name} ${key}`, make));
  }

  private get isJoined(): boolean {
    return this.revisions.length > 1;
  }

  /** Whether it holds an entity. */
  presence(): Promise<ByKey<unknown>> {
    const versionsIn = (revision: Revision) => this.reader.columns.lookup(revision, "version");
    return this.reader.cache.once(`presence ${this.filesKey}`, () => acrossRevisions(this.revisions, versionsIn));
  }

  /** Of all its entities, in order of id. */
  async keys(): Promise<EntityKey[]> {
    return ([] as EntityKey[]).concat(
      ...(await Promise.all(this.revisions.map((each) => keysOfRevision(this.reader, each)))),
    );
  }

  kinds(): Promise<ByKey<EntityKind | undefined>> {
    return kindsIn(this.reader, this.revisions);
  }

  async addedLinks(): Promise<AddedLink[]> {
    const links = (await this.reader.columns.list(this.project.id, "links")).filter(isPresent);
    return links.sort((a, b) => compareText(a.from, b.from) || compareText(a.to, b.to));
  }

  async matches(): Promise<PlaceMatch[]> {
    const matches = (await this.reader.columns.list(this.project.id, "matches")).filter(isPresent);
    return matches.sort((x, y) => compareText(x.a, y.a) || compareText(x.b, y.b));
  }

  private async placesKey(): Promise<string> {
    return `${this.filesKey} ${(await this.reader.columns.stateOfList(this.project.id, "matches")).stamp}`;
  }

  places(): PromiseOrValue<Places> {
    return this.reader.cache.atHand(`places of ${this.statedKey}`, async () =>
      this.cached("places", await this.placesKey(), async () => {
        const places = await loadPlaces(this.reader, this.revisions, await this.matches());
        return [places, places.size * 800];
      }),
    );
  }

  sharedElements(): PromiseOrValue<SharedElements> {
    if (!this.isJoined) return NOTHING_SHARED;
    return this.cached("shared", this.filesKey, async () => {
      const shared = await findSharedElements(this.reader, this.revisions);
      return [shared, shared.size * 100];
    });
  }

  /** All that stand for one shared element or one place, the given one among them, lowest id first. */
  async copies(): Promise<ByKey<readonly EntityKey[]>> {
    if (!this.isJoined) return (key) => [key];
    const [shared, places] = await Promise.all([this.sharedElements(), this.places()]);
    return (key) => shared.get(key) ?? places.copiesOf(key);
  }

  /** To be called for each answer that settling may still change. */
  noticeIfUnsettled(): void {
    const { reader, project } = this;
    const isDone = () => !project.revisions.length || hasSettledAnswers(project, reader.limits);
    if (!reader.cache.once(`settled ${project.id}`, isDone)) noticeUnsettled(reader, project.id);
  }

  /** From the key that inference stored to this view's. An earlier file has no share in what was found for the current one. */
  private foundKeys(): Promise<ByKey<EntityKey | undefined>> {
    const inView = (current: Revision) => this.revisions.find(({ fileKey }) => fileKey === current.fileKey);
    return acrossRevisions(this.project.revisions.filter(inView), async (current) => {
      const [classes, { key }] = [await this.reader.columns.stated(current, "class"), inView(current) as Revision];
      return (ordinal) => (classes[ordinal] ? entityKeyOf(key, ordinal) : undefined);
    });
  }

  private get currentFiles(): string {
    return this.project.revisions.map(({ fileKey }) => fileKey).join();
  }

  private async stampsOf(revisions: readonly Revision[], name: ColumnName): Promise<string> {
    if (this.isBare) return "";
    const states = await Promise.all(revisions.map((revision) => this.reader.columns.statesOf(revision, name)));
    return states.some(([, { stamp }]) => stamp) ? states.map(([, { stamp }]) => stamp).join() : "";
  }

  private async foundRooms(stamps: string): Promise<FoundRooms> {
    if (!stamps) return new Map();
    return this.cached("found rooms", `${this.filesKey} ${this.currentFiles} ${stamps}`, async () => {
      const rooms = await loadFoundRooms(this.reader, this.project.revisions, await this.foundKeys());
      return [rooms, rooms.size * 200];
    });
  }

  private foundLinks(): PromiseOrValue<FoundLinks> {
    const block = this.project.facts.foundLinks;
    if (this.isBare || !block) return NO_FOUND_LINKS;
    return this.cached("found links", `${this.filesKey} ${this.currentFiles} ${block}`, async () => {
      const text = await this.reader.columns.text(block);
      return [mapFoundLinks(JSON.parse(text), await this.foundKeys()), weightOfJson(text.length)];
    });
  }

  whereabouts(): PromiseOrValue<Whereabouts> {
    const { reader, revisions } = this;
    return reader.cache.atHand(`whereabouts of ${this.key}`, async () => {
      const [placesKey, found] = [await this.placesKey(), await this.stampsOf(this.project.revisions, "foundRooms")];
      const moved = await this.stampsOf(revisions, "room");
      const basis = `${placesKey} ${this.currentFiles} ${found}`;
      return this.cached("whereabouts", `${basis} ${moved}`, async () => {
        const [places, shared] = await Promise.all([this.places(), this.sharedElements()]);
        const rooms = await this.foundRooms(found);
        const containerOf = await cellsIn(reader, revisions, "container");
        const moves = moved ? await loadMoves(reader, revisions) : new Map();
        const bytes = sumOf(revisions, ({ size }) => size) * 8 + (shared.size + rooms.size + moves.size) * 50;
        return [new Whereabouts(basis, places, shared, rooms, containerOf, moves), bytes];
      });
    });
  }

  /** An entity's space, storey, building or site, and how that is known. */
  find(entity: Entity, level: PlaceLevel): PromiseOrValue<FoundPlace | undefined> {
    const stated = entity[level];
    const inFile =
      stated === undefined ? undefined : ({ location: keyBeside(entity.key, stated), basis: "FILE" } as const);
    if (inFile && !this.project.commit.editCount) return inFile;
    return whenReady(this.whereabouts(), (known) => {
      const isMoved = known.moves.has(entity.key);
      if (!inFile && !isMoved && level === "space") this.noticeIfUnsettled();
      return inFile && !isMoved ? inFile : known.find(entity.key, level);
    });
  }

  locate(entity: Entity, level: PlaceLevel): PromiseOrValue<EntityKey | undefined> {
    return whenReady(this.find(entity, level), (found) => found?.location);
  }

  spacesOf({ key }: Entity): PromiseOrValue<EntityKey[]> {
    this.noticeIfUnsettled();
    return whenReady(this.whereabouts(), (known) => known.spacesOf(key));
  }

  /** How a model's axes stand in those that the project's models share. */
  axesOf({ modelId }: Revision): Axes {
    return this.project.facts.alignment?.axes[modelId] ?? SAME_AXES;
  }

  /** How one model's axes stand in another's. */
  axesBetween(from: Revision, to: Revision): Axes {
    return axesBetween(this.axesOf(from), this.axesOf(to));
  }

  /** Why a current revision seems to be in other coordinates than the rest of its project, if it does. */
  strayingOf(revision: Revision): string | undefined {
    return isShown(revision) ? this.project.facts.alignment?.strays[revision.modelId] : undefined;
  }

  /** All that is in some places, at any depth and from every model, locations aside. A key may come twice. */
  async contentsOf(locations: readonly EntityKey[]): Promise<EntityKey[]> {
    this.noticeIfUnsettled();
    const whereabouts = await this.whereabouts();
    const inside = whereabouts.places.inside(locations);
    const contained = await Promise.all(inside.map((key) => incoming(this.reader, key, "container")));
    const { moves } = whereabouts;
    const staying = moves.size ? contained.flat().filter((key) => !moves.has(key)) : contained.flat();
    return staying.concat(whereabouts.alsoIn(locations));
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

  private async linkDecisions(): Promise<LinkDecisions> {
    const links = await this.addedLinks();
    const inForce = (some: AddedLink[]) => linksInForce(this.reader, this.revisions, some);
    const [added, rejected] = [links.filter((link) => !link.rejected), links.filter((link) => link.rejected)];
    return { added: await inForce(added), rejected: await inForce(rejected) };
  }

  /** Only those that a file states from port to port, and those that people added. */
  statedLinks(): PromiseOrValue<FlowLinks> {
    return this.cached("stated links", this.statedKey, async () => {
      const links = await loadFlowLinks(this.reader, this.revisions, (await this.linkDecisions()).added);
      return [links, (links.count + links.openPorts.length) * 60];
    });
  }

  /** Equal for two views whose links are. */
  get linksKey(): string {
    return `${this.statedKey} ${this.currentFiles} ${this.isBare || this.project.facts.foundLinks}`;
  }

  links(): PromiseOrValue<FlowLinks> {
    return this.cached("links", this.linksKey, async () => {
      const [stated, found] = await Promise.all([this.statedLinks(), this.foundLinks()]);
      const decisions = await this.linkDecisions();
      const links = withFoundLinks(stated, found, decisions, await this.sharedElements());
      return [links, (links.others.length + found.media.length) * 150 + links.openPorts.length * 8];
    });
  }

  /** Those that no two ports of a file state: added, inferred, or stated in another way. */
  async otherLinks(): Promise<FlowLink[]> {
    return this.project.facts.foundLinks || (await this.addedLinks()).length ? (await this.links()).others : [];
  }

  /** Whether settling found a link between two elements, or thought one likely, whatever people said of it. */
  async hasFoundLink(from: EntityKey, to: EntityKey): Promise<boolean> {
    const pairOf = pairsAmong(await this.sharedElements());
    const { links, likely } = await this.foundLinks();
    const pair = pairOf({ from, to });
    return [...links.filter(({ basis }) => isInferred(basis)), ...likely].some((link) => pairOf(link) === pair);
  }

  /** For each port that its file leaves open: the link that it has all the same, and the likely ones. */
  linksOfOpenPorts(): PromiseOrValue<Map<EntityKey, LinksOfPort>> {
    return this.cached("links of ports", this.linksKey, async () => {
      const [links, found, { rejected }] = await Promise.all([this.links(), this.foundLinks(), this.linkDecisions()]);
      const byPort = linksByPort(links.others, found.likely, rejected, await this.sharedElements());
      return [byPort, byPort.size * 150];
    });
  }
}

export const viewOfProject = (reader: Reader, project: Project): ProjectView =>
  reader.cache.once(`view of ${project.id}`, () => new ProjectView(reader, project, project.revisions));

/** A revision, shown or as its file states it, with the current ones of its project's other models. */
export function viewOf(reader: Reader, revision: Revision): ProjectView {
  return reader.cache.once(`view ${revision.key}`, () => {
    const project = reader.projectOrEmpty(projectOf(revision.modelId));
    if (project.revisions.some(({ key }) => key === revision.key)) return viewOfProject(reader, project);
    const others = project.revisions.filter(({ modelId }) => modelId !== revision.modelId);
    return new ProjectView(reader, project, [...others, revision].sort(byModel));
  });
}

/** The building as it is seen from an entity. */
export const viewFrom = (reader: Reader, key: EntityKey): ProjectView => viewOf(reader, reader.revisionOf(key));
