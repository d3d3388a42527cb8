import { type FileEntity, type FileModel, labelOf } from "../../model/index.js";
import { checkSets } from "./checkSets.js";
import { checkUsage } from "./checkUsage.js";

/** Adds the findings about the standard and about handover to a model's. */
export function checkModel(model: FileModel): void {
  const { findings } = model;
  checkSets(model);
  for (const entity of model.entities) {
    if (entity.kind !== "Element" && entity.kind !== "ElementType") continue;
    checkUsage(entity, model);
    if (entity.template) continue;
    for (const template of unreflected(entity)) {
      const message = () =>
        `${labelOf(entity)} has no ${template.kind === "Port" ? "port" : "part"} for ${labelOf(template)} of its type; expected one, tied to it by IfcRelDefinesByObject.`;
      findings.add("TYPE_NOT_REFLECTED", message, entity);
    }
    if (!entity.asset?.maintainable) continue;
    if (!entity.container)
      findings.add(
        "NO_LOCATION",
        () => `${labelOf(entity)} is in no space, storey, building or site; an asset is expected to be in one.`,
        entity,
      );
    if (!entity.type && entity.parent?.kind !== "Element")
      findings.add("NO_TYPE", () => `${labelOf(entity)} has no type; an asset is expected to have one.`, entity);
  }
}

function unreflected(entity: FileEntity): FileEntity[] {
  const { type } = entity;
  if (!type?.parts && !type?.ports) return [];
  const piecesOf = (whole: FileEntity) => [...(whole.parts ?? []), ...(whole.ports ?? [])];
  const declarers = new Set(piecesOf(entity).map((piece) => piece.declaredBy));
  // Many exporters copy a type's ports without the relationship, which IFC2X3 does not even have.
  const untied = piecesOf(entity).filter((piece) => !piece.declaredBy);
  return piecesOf(type).filter((template) => {
    if (declarers.has(template) || !template.template) return false;
    const twin = untied.findIndex(
      (piece) =>
        piece.ifcClass === template.ifcClass &&
        piece.name === template.name &&
        piece.flowDirection === template.flowDirection,
    );
    return twin < 0 || !untied.splice(twin, 1);
  });
}
