import { append, type EntityKey, entityKeyOf } from "../../base/index.js";
import { lineageOf } from "../../standard/index.js";
import type { Revision } from "../../store/index.js";
import type { Places } from "../Places.js";
import type { Reader } from "../Reader.js";

/** Each ties elements to the space in its Relating attribute. */
const TIES = [
  "IfcRelSpaceBoundary",
  "IfcRelCoversSpaces",
  "IfcRelReferencedInSpatialStructure",
  "IfcRelContainedInSpatialStructure",
];

/** IFC2X3 calls the space that a covering is in the related one. */
const sideOf = (role: string) => (role === "RelatedSpace" ? "Relating" : /^Relat(ing|ed)/.exec(role)?.[0]);

/** By element: the spaces that its file says it bounds, covers, is referenced in or is contained in. */
export async function statedSpacesIn(
  reader: Reader,
  revision: Revision,
  places: Places,
): Promise<Map<EntityKey, EntityKey[]>> {
  const spaces = new Map<EntityKey, EntityKey[]>();
  if (!(await reader.fileData(revision, "locations")).some(({ kind }) => kind === "SPACE")) return spaces;
  const { roles, list } = await reader.fileData(revision, "relationships");
  const sides = roles.map(([ifcClass, role]) =>
    TIES.some((name) => lineageOf(ifcClass, revision.version).has(name)) ? sideOf(role) : undefined,
  );
  for (const relationship of list) {
    const keysOn = (side: string) =>
      relationship.flatMap(([role, ...ordinals]) =>
        sides[role] === side ? ordinals.map((ordinal) => entityKeyOf(revision.key, ordinal)) : [],
      );
    const [space] = keysOn("Relating");
    if (!space || places.kindOf(space) !== "SPACE") continue;
    for (const element of keysOn("Related")) if (!spaces.get(element)?.includes(space)) append(spaces, element, space);
  }
  return spaces;
}
