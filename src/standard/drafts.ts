// The release candidates of IFC4X3, in which many road and rail models were saved.

import { once } from "../base/index.js";
import { classNamed, type IfcClass, layoutOfClass } from "./classes.js";

/** The classes whose own attributes were others than in the final standard. */
const DRAFT_ATTRIBUTES = new Map([
  ["IfcFacilityPart", ["PredefinedType:IfcFacilityPartTypeSelect", "UsageType:IfcFacilityUsageEnum"]],
  ["IfcBridgePart", []],
  ["IfcRoad", []],
  ["IfcRailway", []],
  ["IfcLinearPositioningElement", ["Axis:IfcCurve"]],
  ["IfcAlignmentHorizontal", ["StartDistAlong:IfcLengthMeasure"]],
  ["IfcReferent", ["PredefinedType:IfcReferentTypeEnum", "RestartDistance:IfcLengthMeasure"]],
  ["IfcKerb", ["Mountable:IfcBoolean"]],
  ["IfcKerbType", ["Mountable:IfcBoolean"]],
  ["IfcPavement", ["Flexible:IfcBoolean"]],
  ["IfcPavementType", ["Flexible:IfcBoolean"]],
  ["IfcGeotechnicalStratum", []],
  ["IfcVirtualElement", []],
  ["IfcDerivedUnit", ["Elements:IfcDerivedUnitElement:0", "UnitType:IfcDerivedUnitEnum", "UserDefinedType:IfcLabel"]],
  [
    "IfcRelInterferesElements",
    [
      "RelatingElement:IfcInterferenceSelect",
      "RelatedElement:IfcInterferenceSelect",
      "InterferenceGeometry:IfcConnectionGeometry",
      "InterferenceType:IfcIdentifier",
      "ImpliedOrder:IfcLogical",
    ],
  ],
]);

/** The classes that no final version has, each with its supertype. None has attributes of its own. */
const DRAFT_CLASSES = [
  ["IfcPlant", "IfcGeographicElement"],
  ["IfcSolidStratum", "IfcGeotechnicalStratum"],
  ["IfcVoidStratum", "IfcGeotechnicalStratum"],
  ["IfcWaterStratum", "IfcGeotechnicalStratum"],
] as const;

export const isDraftSchema = (identifier: string): boolean => /^IFC4X3[_ -]?(RC|DEV)/i.test(identifier.trim());

const ownAttributesOf = ({ attributes, supertype }: IfcClass): string[] =>
  attributes
    .slice(supertype?.attributes.length)
    .map(({ name, type, listSizes }) => [name, type, ...listSizes].join(":"));

/** A class of IFC4X3 as the drafts lay it out. The same object where they do not differ. */
export const draftOf: (ifcClass: IfcClass) => IfcClass = once((ifcClass: IfcClass) => {
  const supertype = ifcClass.supertype && draftOf(ifcClass.supertype);
  const own = DRAFT_ATTRIBUTES.get(ifcClass.name);
  if (ifcClass.version !== "IFC4X3" || (!own && supertype === ifcClass.supertype)) return ifcClass;
  return { ...ifcClass, ...layoutOfClass(supertype, own ?? ownAttributesOf(ifcClass)) };
});

export function draftClassNamed(spelt: string): IfcClass | undefined {
  const [name, parent] = DRAFT_CLASSES.find(([known]) => known.toUpperCase() === spelt.toUpperCase()) ?? [];
  if (!name || !parent) return undefined;
  const supertype = draftOf(classNamed(parent, "IFC4X3") as IfcClass);
  return {
    ...supertype,
    name,
    supertype,
    abstract: false,
    subtypes: [],
    lineage: new Set([name, ...supertype.lineage]),
  };
}
