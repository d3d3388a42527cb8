import { once } from "../../base/index.js";
import { type FileEntity, type FileModel, labelOf, type PropertyFact, type StatedSet } from "../../model/index.js";
import type { SchemaVersion, SetTemplate } from "../../standard/index.js";
import { classNamed, lineageOf, occurrenceClassName, setApplies, setTemplatesOf } from "../../standard/index.js";
import { checkValue, type Fault } from "./checkValue.js";

/** Checks each entity's own sets against the standard, so that a fault in a type's set is reported once, on the type. */
export function checkSets({ entities, version, findings, library }: FileModel): void {
  const templates = setTemplatesOf(version);
  const checkerOf = once((template: SetTemplate) => {
    const byName = new Map(template.properties.map((property) => [property.name, property]));
    return {
      faultOf: once((fact: PropertyFact): Fault | null => {
        const property = byName.get(fact.name);
        const fault = property && checkValue(fact, property, version);
        return fault ? [fault[0], `${template.name}.${fact.name} ${fault[1]}`] : null;
      }),
      fitsByKind: new Map<string, boolean>(),
    };
  });

  function fits(template: SetTemplate, entity: FileEntity): boolean {
    const { fitsByKind } = checkerOf(template);
    const kind = `${entity.ifcClass} ${entity.writtenClass} ${entity.predefinedType}`;
    if (!fitsByKind.has(kind)) fitsByKind.set(kind, appliesTo(template, entity, version));
    return fitsByKind.get(kind) as boolean;
  }

  function check(entity: FileEntity, set: StatedSet): void {
    if (set.quantities && !set.methodOfMeasurement && !/^(BaseQuantities$|Qto_)/.test(set.name)) {
      const message = () =>
        `The quantity set ${JSON.stringify(set.name)} of ${labelOf(entity)} states no MethodOfMeasurement; one is expected unless it is named BaseQuantities or Qto_….`;
      findings.add("MISSING_METHOD_OF_MEASUREMENT", message, entity);
    }
    const template = templates.get(set.name);
    if (!template) return;
    // A performance set is judged by its history's subjects; IFC2X3 names the history itself.
    const judged = entity.kind === "PerformanceHistory" && !fits(template, entity) ? (entity.subjects ?? []) : [entity];
    if (judged.length && !judged.some((subject) => fits(template, subject))) {
      const [subject = entity] = judged;
      const what = `${labelOf(subject)}${subject.predefinedType ? ` (${subject.predefinedType})` : ""}`;
      findings.add(
        "SET_NOT_APPLICABLE",
        () =>
          `${set.name} is on ${subject === entity ? "" : "a history of "}${what}; it is meant for ${template.applicableTo.join(", ")}.`,
        entity,
      );
    }
    for (const fact of set.facts) {
      const fault = checkerOf(template).faultOf(fact);
      if (fault) findings.add(fault[0], () => `${labelOf(entity)}: ${fault[1]}.`, entity);
    }
  }

  for (const entity of entities) for (const set of entity.ownSets) check(entity, set);
  for (const material of library.materials) {
    for (const { set, fact } of material.sets.flatMap(({ properties }) => properties)) {
      const template = templates.get(set);
      const fault = template && checkerOf(template).faultOf(fact);
      if (fault) findings.add(fault[0], `IfcMaterial ${JSON.stringify(material.name ?? "")}: ${fault[1]}.`);
    }
  }
}

function appliesTo(template: SetTemplate, entity: FileEntity, version: SchemaVersion): boolean {
  // One that does not say which kind it is may be any. So may one for which the template names a kind that IFC does not have.
  const known = (target: string) => {
    const [name = "", kind] = target.split("/");
    return !kind || classNamed(occurrenceClassName(name), version)?.predefinedTypes.includes(kind);
  };
  const predefinedType = template.applicableTo.every(known) ? entity.predefinedType : undefined;
  // In IFC2X3 an IfcFlowTerminal with no type may be any terminal.
  const generic =
    version === "IFC2X3" && !entity.type && /^Ifc(Flow|Distribution|EnergyConversion)/.test(entity.ifcClass);
  const specialises = (target: string) =>
    lineageOf(occurrenceClassName(target.split("/")[0] ?? ""), version).has(entity.ifcClass);
  if (generic && template.applicableTo.some(specialises)) return true;
  return [entity.ifcClass, entity.writtenClass].some((name) => setApplies(template, name, version, predefinedType));
}
