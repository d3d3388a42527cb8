import type { RequirementOutline, SpecificationOutline } from "../../model/index.js";
import type { Restriction } from "./Restriction.js";

/** How a facet bears on a thing, or a specification on a project. */
export type Cardinality = "required" | "optional" | "prohibited";

export interface ClassFacet {
  is: "entity";
  name: Restriction;
  predefinedType?: Restriction;
}

export const PART_RELATIONS = [
  "IFCRELAGGREGATES",
  "IFCRELASSIGNSTOGROUP",
  "IFCRELCONTAINEDINSPATIALSTRUCTURE",
  "IFCRELNESTS",
  "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT",
] as const;
export type PartRelation = (typeof PART_RELATIONS)[number];

/** One thing that can be said of a record. */
export type Facet =
  | ClassFacet
  | { is: "attribute"; name: Restriction; value?: Restriction }
  | { is: "property"; set: Restriction; name: Restriction; value?: Restriction; dataType?: string }
  | { is: "classification"; system: Restriction; value?: Restriction }
  | { is: "material"; value?: Restriction }
  | { is: "partOf"; whole: ClassFacet; relation?: PartRelation };

export type FacetOf<Kind extends Facet["is"]> = Extract<Facet, { is: Kind }>;

export interface Requirement {
  facet: Facet;
  cardinality: Cardinality;
  instructions?: string;
}

export interface Specification extends SpecificationOutline {
  line: number;
  /** It is about what meets all of these. */
  applicability: Facet[];
  requirements: Requirement[];
}

export interface Ids {
  title: string;
  specifications: Specification[];
  /** What the schema allows, and is probably not meant. */
  warnings: string[];
}

export const outlineOf = ({ title, specifications, warnings }: Ids): RequirementOutline => ({
  title,
  warnings,
  specifications: specifications.map(({ name, identifier, description, instructions, cardinality }) => ({
    name,
    identifier,
    description,
    instructions,
    cardinality,
  })),
});
