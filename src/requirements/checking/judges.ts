import { quoted, unique } from "../../base/index.js";
import type { Classification } from "../../model/index.js";
import type { AttributeContent } from "../../read/index.js";
import type { ClassFacet, Facet, FacetOf, Restriction } from "../ids/index.js";
import type { Candidate, Kinded } from "./Candidate.js";
import { propertyJudge } from "./judgeProperty.js";
import { absent, isValue, isWholeType, judged, type Outcome, shownValues } from "./outcome.js";
import type { Wholes } from "./Wholes.js";

export type Judge = (candidate: Candidate) => Outcome;

export function isOfKind({ name, predefinedType }: ClassFacet, thing: Kinded): boolean {
  if (!thing.classNames.some((each) => name.allows(each))) return false;
  if (!predefinedType || (predefinedType.lists("USERDEFINED") && thing.isUserDefined)) return true;
  return thing.predefinedType !== undefined && predefinedType.allows(thing.predefinedType);
}

const shownKind = (thing: Kinded, { predefinedType }: ClassFacet) =>
  `an ${thing.classNames.at(-1)}${!predefinedType ? "" : thing.predefinedType ? ` of the type ${quoted(thing.predefinedType)}` : " with no predefined type"}`;

function judgeContent(content: AttributeContent, wanted: Restriction | undefined): Outcome {
  if ("other" in content) return judged(!wanted && content.other !== "an empty list", () => content.other);
  const { value, type } = content;
  if (value === null) return absent("no value");
  if (!isValue(value, type)) return judged(false, () => (value ? "UNKNOWN" : "an empty text"));
  return judged(wanted?.allows(value, isWholeType(type)) ?? true, () => shownValues([value]));
}

/** Of several attributes that fit, one must have a value, and all that have one must be right. */
function judgeAttribute(candidate: Candidate, { name, value }: FacetOf<"attribute">): Outcome {
  const contents = [...candidate.attributeNames]
    .filter((each) => name.allows(each))
    .map((each) => candidate.contentOf(each));
  const filled = contents.filter((content) => judgeContent(content, undefined).is === "met");
  const outcomes = (filled.length ? filled : contents).map((content) => judgeContent(content, value));
  return outcomes.find(({ is }) => is === "wrong") ?? outcomes[0] ?? absent("no such attribute in its class");
}

function judgeClassification({ classifications }: Candidate, { system, value }: FacetOf<"classification">): Outcome {
  if (!classifications.length) return absent("no classification");
  const hasCode = (own: Classification) =>
    [own, ...(own.broader ?? [])].some(({ code }) => code !== undefined && value?.allows(code));
  const fitting = classifications.filter(
    (own) => own.system !== undefined && system.allows(own.system) && (!value || hasCode(own)),
  );
  const shown = (own: Classification) => `${own.code ?? "no code"} in ${own.system || "a system with no name"}`;
  return judged(fitting.length > 0, () => shownValues((fitting.length ? fitting : classifications).map(shown)));
}

function judgeMaterial({ materialNames }: Candidate, { value }: FacetOf<"material">): Outcome {
  if (!materialNames) return absent("no material");
  return judged(
    !value || materialNames.some((name) => value.allows(name)),
    () => shownValues(materialNames) || "a material with no name",
  );
}

function judgeWholes(wholes: Kinded[], { whole }: FacetOf<"partOf">): Outcome {
  if (!wholes.length) return absent("nothing");
  const fitting = wholes.filter((each) => isOfKind(whole, each));
  return judged(fitting.length > 0, () =>
    unique((fitting.length ? fitting : wholes).map((each) => shownKind(each, whole)))
      .slice(0, 6)
      .join(", "),
  );
}

export function facetJudge(facet: Facet, wholes: Wholes): Judge {
  switch (facet.is) {
    case "entity":
      return (candidate) => judged(isOfKind(facet, candidate), () => shownKind(candidate, facet));
    case "attribute":
      return (candidate) => judgeAttribute(candidate, facet);
    case "property":
      return propertyJudge(facet);
    case "classification":
      return (candidate) => judgeClassification(candidate, facet);
    case "material":
      return (candidate) => judgeMaterial(candidate, facet);
    case "partOf":
      return (candidate) => judgeWholes(wholes.of(candidate, facet.relation), facet);
  }
}
