// What a requirement wants, in plain words.

import { once } from "../../base/index.js";
import { dataTypeNamed, defaultUnitOf } from "../../standard/index.js";
import type { ClassFacet, Facet, PartRelation, Requirement } from "../ids/index.js";

const RELATION_WORDS: Record<PartRelation, string> = {
  IFCRELAGGREGATES: "be a part of",
  IFCRELNESTS: "be nested in",
  IFCRELASSIGNSTOGROUP: "be a member of",
  IFCRELCONTAINEDINSPATIALSTRUCTURE: "be contained in",
  "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT": "be an opening, or fill one, in",
};

const kindWording = ({ name, predefinedType }: ClassFacet) =>
  `${name.only ? `an ${name.only}` : `something whose class is ${name.wording}`}${predefinedType ? ` whose predefined type is ${predefinedType.wording}` : ""}`;

/** Numbers in an IDS are in SI. */
function unitWording(dataType: string | undefined): string {
  const unitType = dataTypeNamed(dataType ?? "")?.unitType;
  const symbol = unitType && defaultUnitOf(unitType).symbol;
  return symbol ? ` ${symbol}` : "";
}

/** What it is about, and what that must do. */
function clauseOf(facet: Facet): [subject: string, predicate: string] {
  switch (facet.is) {
    case "entity":
      return ["It", `be ${kindWording(facet)}`];
    case "attribute":
      return [
        facet.name.only ?? `An attribute ${facet.name.asName}`,
        facet.value ? `be ${facet.value.wording}` : "have a value",
      ];
    case "property": {
      const { set, name, value, dataType } = facet;
      const wanted = value ? `be ${value.wording}${unitWording(dataType)}` : "have a value";
      return [`${set.asName}.${name.asName}`, dataType ? `${wanted}, as an ${dataType}` : wanted];
    }
    case "classification":
      return [
        "It",
        `have a code in ${facet.system.only ?? `a system that is ${facet.system.wording}`}${facet.value ? ` that is ${facet.value.wording}` : ""}`,
      ];
    case "material":
      return ["It", `have a material${facet.value ? ` that is ${facet.value.wording}` : ""}`];
    case "partOf":
      return ["It", `${facet.relation ? RELATION_WORDS[facet.relation] : "belong to"} ${kindWording(facet.whole)}`];
  }
}

/** Gives the reason of a failure from what was found. */
export function reasonWriter({ facet, cardinality, instructions }: Requirement): (found: string) => string {
  const [subject, predicate] = clauseOf(facet);
  const verb = { required: "must", optional: "must, where given,", prohibited: "must not" }[cardinality];
  return once(
    (found: string) =>
      `${subject} ${verb} ${predicate}; found ${found}.${instructions ? ` ${instructions.slice(0, 500)}` : ""}`,
  );
}
