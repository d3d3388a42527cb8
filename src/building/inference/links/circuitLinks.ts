import { append, type EntityKey, foldCase, groupBy, isPresent, revisionKeyOf, unique } from "../../../base/index.js";
import { carrierBetween, type FlowRole, isConduit, meaningOfMedium } from "../../../model/index.js";
import type { Revision } from "../../../store/index.js";
import { classEntriesIn, keysOfRevision } from "../../entityColumns.js";
import { type FlowLink, pairName } from "../../FlowLinks.js";
import { incoming, wholesIn } from "../../linkColumns.js";
import { propertyTextsIn } from "../../namedProperties.js";
import { loadOwners, relationshipsIn } from "./relationshipsIn.js";
import type { Survey } from "./Survey.js";

/** As Revit writes them, in several languages. */
const FED_FROM = [
  "Panel",
  "Supply From",
  "Verteiler",
  "Versorgung von",
  "Panneau",
  "Paneel",
  "Панель",
  "Источник питания",
];
const BOARD_NAME = ["Panel Name", "Verteilername", "Name des Verteilers", "Nom du panneau", "Paneelnaam", "Имя панели"];
const CIRCUIT = ["Circuit Number", "Stromkreisnummer", "Numéro de circuit", "Circuitnummer", "Номер цепи"];

export const CIRCUIT_PROPERTIES = [...FED_FROM, ...BOARD_NAME, ...CIRCUIT];

const isBoard = ({ duty, carrier }: FlowRole) => duty === "relay" && carrier === "CABLE";
const isBreaker = ({ duty, carrier }: FlowRole) => duty === "inline" && carrier === "CABLE";

/** Makes links from boards to loads. Where cables are drawn between two, a link of its own would bypass their breakers. */
class Wiring {
  readonly links: FlowLink[] = [];
  private readonly pairs = new Set<string>();
  /** For each element that was asked about or is wired to one, the first of all that are wired together. */
  private readonly islands = new Map<EntityKey, EntityKey>();

  private readonly feeders: Map<EntityKey, FlowLink[]>;

  constructor(
    private readonly survey: Survey,
    known: FlowLink[],
  ) {
    const { joins, roleOf } = survey;
    const isCable = ({ from, to, direction }: FlowLink) =>
      direction === "DIRECTED" && carrierBetween(roleOf(from), roleOf(to)) === "CABLE";
    this.feeders = groupBy(known.filter(isCable), ({ to }) => joins.oneOf(to));
  }

  /** Whether cables lead to it from any board or breaker. */
  private isFed(load: EntityKey): boolean {
    const { joins, roleOf } = this.survey;
    const upstream = new Set([joins.oneOf(load)]);
    for (const key of upstream)
      for (const { from } of this.feeders.get(key) ?? []) {
        if (isBoard(roleOf(from)) || isBreaker(roleOf(from))) return true;
        upstream.add(joins.oneOf(from));
      }
    return false;
  }

  private islandOf(key: EntityKey): EntityKey {
    const { joins, roleOf } = this.survey;
    const start = joins.oneOf(key);
    if (this.islands.has(start)) return this.islands.get(start) as EntityKey;
    const reached = new Set([start]);
    for (const one of reached) {
      this.islands.set(one, start);
      for (const other of joins.of(one))
        if (carrierBetween(roleOf(one), roleOf(other)) === "CABLE" && !roleOf(other).isTray) reached.add(other);
    }
    return start;
  }

  feed(from: EntityKey, to: EntityKey, circuit: string | undefined): void {
    const { joins } = this.survey;
    const pair = pairName(joins.oneOf(from), joins.oneOf(to));
    if (this.islandOf(from) === this.islandOf(to) || this.pairs.has(pair) || this.isFed(to)) return;
    this.pairs.add(pair);
    this.links.push({ from, to, direction: "DIRECTED", medium: "ELECTRICAL", basis: "PROPERTIES", circuit });
  }
}

/** A load names its board. Of several with that name, the one in its own model counts, and then in its own building. */
async function wireByProperties(survey: Survey, wiring: Wiring): Promise<void> {
  const { reader, view, elements, roleOf, joins } = survey;
  const textsOf = (names: string[]) => propertyTextsIn(reader, view.revisions, names);
  const feedersOf = await textsOf(FED_FROM);
  const loads = elements.filter((key) => !isConduit(roleOf(key)) && feedersOf(key).length);
  if (!loads.length) return;
  const [boardNamesOf, circuitsOf] = await Promise.all([textsOf(BOARD_NAME), textsOf(CIRCUIT)]);
  const whereabouts = await view.whereabouts();
  const boards = new Map<string, EntityKey[]>();
  for (const key of elements) for (const name of boardNamesOf(key).slice(0, 1)) append(boards, foldCase(name), key);
  const unnamed = elements.filter((key) => isBoard(roleOf(key)) && !boardNamesOf(key).length);
  for (const { key, name, tag } of await reader.entities(unnamed))
    for (const text of unique([name, tag]).filter(isPresent)) append(boards, foldCase(text.trim()), key);

  const buildingOf = (key: EntityKey) => whereabouts.placeAt(key, "building");
  for (const load of loads) {
    let named = boards.get(foldCase(feedersOf(load)[0] as string)) ?? [];
    for (const scopeOf of [revisionKeyOf, buildingOf]) {
      const inScope = named.filter((board) => scopeOf(board) === scopeOf(load));
      if (inScope.length) named = inScope;
    }
    const [board] = named;
    const circuit = circuitsOf(load).find((text) => text !== "<unnamed>");
    if (board && named.every((other) => joins.oneOf(other) === joins.oneOf(board))) wiring.feed(board, load, circuit);
  }
}

/** A circuit is a system that holds one board, or one breaker, or is assigned to the port that it starts at. */
async function wireBySystems(survey: Survey, wiring: Wiring, revision: Revision): Promise<void> {
  const { reader, roleOf } = survey;
  const [classOf, keys] = await Promise.all([classEntriesIn(reader, [revision]), keysOfRevision(reader, revision)]);
  const systems = await reader.entities(keys.filter((key) => classOf(key).kind === "System"));
  if (!systems.length) return;
  const [ownerOf, wholeOf] = await Promise.all([loadOwners(reader, revision), wholesIn(reader, revision)]);
  const origins = new Map<EntityKey, EntityKey | undefined>();
  for await (const side of relationshipsIn(reader, revision, "IfcRelAssignsToProduct"))
    for (const system of side("RelatedObjects")) origins.set(system, side("RelatingProduct").map(ownerOf)[0]);
  const membersOf = async (system: EntityKey | undefined) =>
    system ? unique((await incoming(reader, system, "groups")).map(ownerOf)).filter(isPresent) : [];
  const onlyOne = (keys: EntityKey[], test: (role: FlowRole) => boolean) => {
    const passing = keys.filter((key) => test(roleOf(key)));
    return passing.length === 1 ? passing[0] : undefined;
  };

  for (const { key, name, ifcClass, predefinedType, attributes } of systems) {
    const { carrier } = meaningOfMedium(String(predefinedType ?? attributes?.ObjectType ?? ""));
    const members = await membersOf(key);
    const conduits = members.map(roleOf).filter(isConduit);
    const isElectrical = carrier
      ? carrier === "CABLE"
      : conduits.every((role) => (role.carrier ?? "CABLE") === "CABLE");
    if (!isElectrical) continue;
    const isCircuit = /Circuit$/.test(ifcClass);
    const origin = origins.get(key);
    const ownBoard = origin && isBoard(roleOf(origin)) ? origin : onlyOne(members, isBoard);
    const protective = members.filter((member) => classOf(member).ifcClass === "IfcProtectiveDevice");
    const breaker =
      origin && isBreaker(roleOf(origin)) ? origin : isCircuit || ownBoard ? onlyOne(protective, isBreaker) : undefined;
    const board =
      [breaker && wholeOf(breaker)].find((whole) => whole && isBoard(roleOf(whole))) ??
      ownBoard ??
      (isCircuit && !members.some((member) => isBoard(roleOf(member)))
        ? onlyOne(await membersOf(wholeOf(key)), isBoard)
        : undefined);
    const head = breaker ?? board;
    if (!head) continue;
    const loads = members.filter(
      (member) => member !== board && !protective.includes(member) && member !== head && !isConduit(roleOf(member)),
    );
    if (board && breaker && (loads.length || wholeOf(breaker) === board)) wiring.feed(board, breaker, name);
    for (const load of loads) wiring.feed(head, load, name);
  }
}

export async function findCircuitLinks(survey: Survey, known: FlowLink[]): Promise<FlowLink[]> {
  const wiring = new Wiring(survey, known);
  await wireByProperties(survey, wiring);
  for (const revision of survey.view.revisions) await wireBySystems(survey, wiring, revision);
  return wiring.links;
}
