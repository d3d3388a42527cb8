import { type FileEntity, type FileModel, type FlowDirection, labelOf } from "../../model/index.js";

interface UsageRule {
  /** Classes of parts that only some predefined types have. */
  parts: { ifcClass: string; onlyFor: string[] }[];
  constituents: string[];
  ports: { name: string; flowDirection: FlowDirection; systemType: string }[];
}

/** The standard's port tables for other classes have errors; check one before you add it. */
const USAGE_RULES: Record<string, UsageRule> = {
  IfcCoolingTower: {
    parts: [{ ifcClass: "IfcFan", onlyFor: ["MECHANICALFORCEDDRAFT", "MECHANICALINDUCEDDRAFT"] }],
    constituents: ["Body", "Casing", "Fill"],
    ports: [
      { name: "CondenserWaterIn", flowDirection: "SINK", systemType: "CONDENSERWATER" },
      { name: "CondenserWaterOut", flowDirection: "SOURCE", systemType: "CONDENSERWATER" },
    ],
  },
};

/** Checks an element or type against how the standard says that its class is used. */
export function checkUsage(entity: FileEntity, { findings, library }: FileModel): void {
  const rule = USAGE_RULES[entity.kind === "ElementType" ? entity.ifcClass.slice(0, -"Type".length) : entity.ifcClass];
  if (!rule) return;
  const { predefinedType, material } = entity;
  for (const { ifcClass, onlyFor } of rule.parts) {
    if (!predefinedType || onlyFor.includes(predefinedType)) continue;
    for (const part of entity.parts?.filter((candidate) => candidate.ifcClass === ifcClass) ?? []) {
      findings.add(
        "UNEXPECTED_PART",
        `${labelOf(entity)} is ${predefinedType} but has the part ${labelOf(part)}; that is expected only of ${onlyFor.join(" or ")}.`,
        entity,
      );
    }
  }
  const definition = material?.origin === "OWN" ? library.definitions[material.definition] : undefined;
  for (const { name = "" } of definition?.kind === "CONSTITUENTS" ? definition.parts : []) {
    if (rule.constituents.some((known) => known.toLowerCase() === name.toLowerCase())) continue;
    findings.add(
      "UNEXPECTED_CONSTITUENT",
      `${labelOf(entity)} has a material constituent named ${JSON.stringify(name)}; expected ${rule.constituents.join(", ")}.`,
      entity,
    );
  }
  if (entity.kind !== "Element" || entity.template) return;
  for (const { name, flowDirection, systemType } of rule.ports) {
    // Exporters name ports freely, so the direction and the system type decide.
    if (
      entity.ports?.some(
        (port) => port.flowDirection === flowDirection && (port.systemType ?? systemType) === systemType,
      )
    )
      continue;
    findings.add(
      "MISSING_PORT",
      `${labelOf(entity)} has no ${flowDirection} port for ${systemType}; expected one, such as ${name}.`,
      entity,
    );
  }
}
