import { append, type EntityKey, entityKeyOf, once, ordinalOf, unique } from "../../../base/index.js";
import { isConduit, meaningOfMedium } from "../../../model/index.js";
import type { Entity, Revision } from "../../../store/index.js";
import { acrossRevisions, type ByKey } from "../../byKey.js";
import type { FlowLink } from "../../FlowLinks.js";
import { propertyTextsIn } from "../../namedProperties.js";
import type { Reader } from "../../Reader.js";
import type { Survey } from "./Survey.js";

/** As Revit and MagiCAD write them, the most exact first. */
export const MEDIUM_PROPERTIES = [
  "System Type",
  "Systemtyp",
  "Type de système",
  "Systeemtype",
  "Тип системы",
  "System Classification",
  "Systemklassifizierung",
  "Classification du système",
  "Классификация систем",
  "Medium",
];
const SAYS_NOTHING = /^(undefined|other|not ?defined|userdefined|nicht definiert|sonstige)$/i;

const isTelling = (medium: string) => medium !== "" && !SAYS_NOTHING.test(medium);

/** Revit lists what each connector of equipment carries, and puts a family's name before a system type's. */
const mediaIn = (text: string): string[] =>
  text
    .replace(/^[^:,]*syst[^:,]*: /i, "")
    .split(/,(?! )/)
    .map((medium) => medium.trim())
    .filter(isTelling);

/** A system's kind; else its name, if that is a medium's. */
function mediumOfSystem({ kind, predefinedType, attributes, name }: Entity): string[] {
  if (kind !== "System") return [];
  const stated = String(predefinedType ?? attributes?.ObjectType ?? "");
  if (isTelling(stated)) return [stated];
  return name && meaningOfMedium(name).standardNames.length ? [name] : [];
}

/** Gives all that an element may carry: by its stated links, else by its systems, else by its properties. */
export async function loadMedia(
  reader: Reader,
  revisions: readonly Revision[],
  stated: FlowLink[],
): Promise<ByKey<string[]>> {
  const textsOf = await propertyTextsIn(reader, revisions, MEDIUM_PROPERTIES);
  const ofSystems = await acrossRevisions(revisions, async (revision) => {
    const groups = await reader.columns.get(revision, "groups");
    const ordinals = unique(groups.flatMap((list) => list ?? []));
    const systems = await reader.entities(ordinals.map((ordinal) => entityKeyOf(revision.key, ordinal)));
    const media = new Map(systems.map((system) => [ordinalOf(system.key), mediumOfSystem(system)]));
    return (ordinal) => groups[ordinal]?.flatMap((group) => media.get(group) ?? []) ?? [];
  });
  const ofLinks = new Map<EntityKey, string[]>();
  for (const { from, to, medium } of stated) if (medium) for (const end of [from, to]) append(ofLinks, end, medium);
  const listed = once(mediaIn);
  const isKnown = once((medium: string) => meaningOfMedium(medium).standardNames.length > 0);
  function ofProperties(key: EntityKey): string[] {
    const lists = textsOf(key)
      .map(listed)
      .filter(({ length }) => length);
    return lists.find((media) => media.some(isKnown)) ?? lists[0] ?? [];
  }
  return once((key) => {
    const media = unique([...(ofLinks.get(key) ?? []), ...ofSystems(key)]);
    return media.length ? media : ofProperties(key);
  });
}

/** The one medium that both may carry, or that a pipe or duct at either end does. */
export function mediumBetween({ mediaOf, roleOf }: Survey, a: EntityKey, b: EntityKey): string | null {
  const common = mediaOf(a).filter((medium) => mediaOf(b).includes(medium));
  const ofConduits = unique([a, b].filter((end) => isConduit(roleOf(end))).flatMap(mediaOf));
  return [common, ofConduits].find(({ length }) => length === 1)?.[0] ?? null;
}
