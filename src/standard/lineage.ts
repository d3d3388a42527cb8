// What a class counts as, whichever version's name is asked for.

import { once } from "../base/index.js";
import { classInAnyVersion, classNamed } from "./classes.js";
import { draftClassNamed } from "./drafts.js";
import { SCHEMA_VERSIONS, type SchemaVersion } from "./tables.js";

/** Each list names one class as the versions call it, the oldest first. */
const RENAMED = [
  ["IfcBuildingElement", "IfcBuiltElement"],
  ["IfcBuildingElementType", "IfcBuiltElementType"],
  ["IfcBuildingSystem", "IfcBuiltSystem"],
  ["IfcDoorStyle", "IfcDoorType"],
  ["IfcWindowStyle", "IfcWindowType"],
  ["IfcElectricDistributionPoint", "IfcElectricDistributionBoard", "IfcDistributionBoard"],
  ["IfcElectricDistributionBoardType", "IfcDistributionBoardType"],
  ["IfcElectricalCircuit", "IfcDistributionCircuit"],
  ["IfcGasTerminalType", "IfcBurnerType"],
  ["IfcPlant", "IfcVegetation"],
];

/** Classes that a later version gave up for a broader one. */
const ABSORBED = new Map([
  ["IfcElectricHeaterType", "IfcSpaceHeaterType"],
  ["IfcEdgeFeature", "IfcVoidingFeature"],
]);

const laterNamesOf = (name: string): string[] => {
  const names = RENAMED.find((each) => each.includes(name)) ?? [];
  return [...names.slice(names.indexOf(name) + 1), ABSORBED.get(name) ?? []].flat();
};

/** The name that IFC4 has for an earlier version's class. */
export const successorOf = (name: string): string =>
  classNamed(name, "IFC4") ? name : (laterNamesOf(name)[0] ?? name);

function supertypesOf(name: string, version: SchemaVersion): string[] {
  const versions = SCHEMA_VERSIONS.slice(SCHEMA_VERSIONS.indexOf(version));
  const known = versions.flatMap((later) => classNamed(name, later) ?? []);
  const classes = known.length ? known : [classInAnyVersion(name) ?? draftClassNamed(name) ?? []].flat();
  return [name, ...classes.flatMap(({ lineage }) => [...lineage])];
}

const lineages = once((version: SchemaVersion) =>
  once((name: string) => {
    const own = supertypesOf(name, version);
    const names = [...own, ...own.flatMap(laterNamesOf).flatMap((later) => supertypesOf(later, version))];
    return new Set([...names, ...RENAMED.filter((each) => each.some((one) => names.includes(one))).flat()]);
  }),
);

/** Every class that a class counts as: in the file's own version, in a later one, or by another name. */
export const lineageOf = (name: string, version: SchemaVersion): ReadonlySet<string> => lineages(version)(name);

/** Whether an entity counts as a class. Where its own is more exact than the written one, only that goes by other names. */
export function countsAs(
  { ifcClass, writtenClass }: { ifcClass: string; writtenClass: string },
  version: SchemaVersion,
  name: string,
): boolean {
  return (
    lineageOf(ifcClass, version).has(name) ||
    (ifcClass !== writtenClass && supertypesOf(writtenClass, version).includes(name))
  );
}

/** What IFC2X3 calls a class's predefined type, and its label for USERDEFINED where it has one of its own. */
const EARLIER_FUNCTIONS = new Map<string, string[]>([
  ["IfcElectricDistributionPoint", ["DistributionPointFunction", "UserDefinedFunction"]],
  ["IfcTransportElement", ["OperationType"]],
  ["IfcStair", ["ShapeType"]],
  ["IfcRamp", ["ShapeType"]],
  ["IfcRoof", ["ShapeType"]],
  ["IfcReinforcingBar", ["BarRole"]],
  ["IfcInventory", ["InventoryType"]],
  ["IfcProcedure", ["ProcedureType", "UserDefinedProcedureType"]],
  ["IfcWorkPlan", ["WorkControlType", "UserDefinedControlType"]],
  ["IfcWorkSchedule", ["WorkControlType", "UserDefinedControlType"]],
]);

export const earlierFunctionOf = (className: string): string[] => EARLIER_FUNCTIONS.get(className) ?? [];
