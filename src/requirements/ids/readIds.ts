import { setImmediate as nextTurn } from "node:timers/promises";
import { type FileLimits, quoted } from "../../base/index.js";
import { isDay } from "../../model/index.js";
import { type IdsElement, idsTreeOf } from "./IdsElement.js";
import type { Cardinality, ClassFacet, Facet, Ids, Requirement, Specification } from "./ids.js";
import { PART_RELATIONS } from "./ids.js";
import { readRestriction } from "./readRestriction.js";
import { warningsOf } from "./warnings.js";

const NAMESPACE = "http://standards.buildingsmart.org/IDS";
const INFO = ["title", "copyright?", "version?", "description?", "author?", "date?", "purpose?", "milestone?"];
const FACETS = ["partOf*", "classification*", "attribute*", "property*", "material*"];
const IFC_VERSIONS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

const restrictionIn = (element: IdsElement, name: string) => readRestriction(element.child(name));
const optionalIn = async (element: IdsElement, name: string) => element.optional(name) && restrictionIn(element, name);

async function readClassFacet(element: IdsElement, attributes: string[] = []): Promise<ClassFacet> {
  element.expect(["name", "predefinedType?"], attributes);
  return {
    is: "entity",
    name: await restrictionIn(element, "name"),
    predefinedType: await optionalIn(element, "predefinedType"),
  };
}

async function readFacet(element: IdsElement, isRequirement: boolean): Promise<Facet> {
  const extra = (...names: string[]) => (isRequirement ? ["instructions", ...names] : []);
  switch (element.name) {
    case "entity":
      return readClassFacet(element, extra());
    case "partOf":
      element.expect(["entity"], ["relation", ...extra("cardinality")]);
      return {
        is: "partOf",
        whole: await readClassFacet(element.child("entity")),
        relation: element.choice("relation", PART_RELATIONS),
      };
    case "classification":
      element.expect(["value?", "system"], extra("cardinality", "uri"));
      return {
        is: "classification",
        system: await restrictionIn(element, "system"),
        value: await optionalIn(element, "value"),
      };
    case "attribute":
      element.expect(["name", "value?"], extra("cardinality"));
      return { is: "attribute", name: await restrictionIn(element, "name"), value: await optionalIn(element, "value") };
    case "material":
      element.expect(["value?"], extra("cardinality", "uri"));
      return { is: "material", value: await optionalIn(element, "value") };
    default: {
      const { dataType } = element.expect(
        ["propertySet", "baseName", "value?"],
        ["dataType", ...extra("cardinality", "uri")],
      ).attributes;
      if (dataType !== undefined && !/^[A-Z]+$/.test(dataType))
        element.fail(`has dataType=${quoted(dataType)}; expected a name in capitals, such as IFCLABEL.`);
      const [set, name] = [await restrictionIn(element, "propertySet"), await restrictionIn(element, "baseName")];
      return { is: "property", set, name, value: await optionalIn(element, "value"), dataType };
    }
  }
}

function cardinalityOf(applicability: IdsElement): Cardinality {
  const { minOccurs = "1", maxOccurs = "1" } = applicability.attributes;
  if (!/^\d+$/.test(minOccurs)) applicability.fail(`has minOccurs=${quoted(minOccurs)}; expected 0 or 1.`);
  if (!/^(\d+|unbounded)$/.test(maxOccurs))
    applicability.fail(`has maxOccurs=${quoted(maxOccurs)}; expected 0 or unbounded.`);
  return Number(maxOccurs) === 0 ? "prohibited" : Number(minOccurs) ? "required" : "optional";
}

async function readSpecification(element: IdsElement): Promise<Specification> {
  const { identifier, description, instructions } = element.expect(
    ["applicability", "requirements?"],
    ["name", "ifcVersion", "identifier", "description", "instructions"],
  ).attributes;
  const name = element.attribute("name");
  for (const version of element.attribute("ifcVersion").match(/\S+/g) ?? [])
    element.choice("ifcVersion", IFC_VERSIONS, version);
  const scope = element.child("applicability").expect(["entity?", ...FACETS], ["minOccurs", "maxOccurs"]);
  const applicability: Facet[] = [];
  for (const facet of scope.children) applicability.push(await readFacet(facet, false));
  const requirements: Requirement[] = [];
  for (const facet of element.optional("requirements")?.expect(["entity*", ...FACETS], ["description"], true)
    .children ?? []) {
    const allowed: Cardinality[] =
      facet.name === "partOf" ? ["required", "prohibited"] : ["required", "optional", "prohibited"];
    requirements.push({
      facet: await readFacet(facet, true),
      cardinality: facet.choice("cardinality", allowed) ?? "required",
      instructions: facet.attributes.instructions,
    });
  }
  return {
    name,
    identifier,
    description,
    instructions,
    cardinality: cardinalityOf(scope),
    line: element.line,
    applicability,
    requirements,
  };
}

function readTitle(info: IdsElement): string {
  for (const field of info.expect(INFO).children) field.expect([]);
  const [author, date] = [info.optional("author"), info.optional("date")];
  if (author && !/^[^@]+@[^.]+\..+$/.test(author.text))
    author.fail(`must be an e-mail address; got ${quoted(author.text)}.`);
  if (date && !isDay(date.text.trim().replace(/(Z|[+-]\d\d:\d\d)$/, "")))
    date.fail(`must be a day such as 2026-07-01; got ${quoted(date.text)}.`);
  return info.child("title").text;
}

/** Throws a FileError with the line for a file that breaks the schema of IDS 1.0. */
export async function readIds(bytes: Buffer, limits: FileLimits): Promise<Ids> {
  const root = await idsTreeOf(bytes, limits);
  if (!Object.entries(root.attributes).some(([name, value]) => name.startsWith("xmlns") && value === NAMESPACE))
    root.fail(`must be in the namespace ${NAMESPACE}.`);
  const title = readTitle(root.expect(["info", "specifications"]).child("info"));
  const list = root.child("specifications").expect(["specification*"]);
  const specifications: Specification[] = [];
  for (const element of list.children) {
    specifications.push(await readSpecification(element));
    await nextTurn();
  }
  if (!specifications.length) list.fail("needs a <specification>.");
  return { title, specifications, warnings: warningsOf(specifications) };
}
