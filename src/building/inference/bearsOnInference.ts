import { CONDUCTOR_FUNCTIONS, type EditTarget, flowRoleOfClass, isVagueRole } from "../../model/index.js";
import type { SchemaVersion } from "../../standard/index.js";
import { plainPropertyName } from "../namedProperties.js";
import type { ClassEntry } from "../record/index.js";
import { CIRCUIT_PROPERTIES, MEDIUM_PROPERTIES } from "./links/index.js";
import { ROOM_NUMBER_PROPERTIES } from "./numberedRooms.js";

const PROPERTIES = new Set(
  [
    ...ROOM_NUMBER_PROPERTIES,
    ...MEDIUM_PROPERTIES,
    ...CIRCUIT_PROPERTIES,
    ...CONDUCTOR_FUNCTIONS.map(({ name }) => name),
  ].map(plainPropertyName),
);

/** Whether an edit can change a room, a link or a service. Only then must the project settle again. */
export function bearsOnInference(target: EditTarget, entity: ClassEntry, version: SchemaVersion): boolean {
  if (target.is === "asset" || target.is === "off") return false;
  if (target.is === "property") return PROPERTIES.has(plainPropertyName(target.name));
  if (target.is !== "text") return true;
  // Rooms and boards are found by their names, and so is the duty of equipment that its class leaves open.
  const isNamed =
    entity.kind === "Element" ? isVagueRole(flowRoleOfClass(entity.ifcClass, version)) : entity.kind !== "ElementType";
  return target.attribute === "Name" && isNamed;
}
