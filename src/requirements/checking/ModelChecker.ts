import { append, type FileLimits, isPresent, unique } from "../../base/index.js";
import type { FileEntity } from "../../model/index.js";
import { type ModelRecords, openModel, type Source } from "../../read/index.js";
import type { IfcClass } from "../../standard/index.js";
import type { Specification } from "../ids/index.js";
import { type Candidate, type EditedEntity, EntityCandidate, ResourceCandidate } from "./Candidate.js";
import { facetJudge } from "./judges.js";
import { Wholes } from "./Wholes.js";
import { reasonWriter } from "./wording.js";

export interface Failure {
  candidate: Candidate;
  reasons: string[];
}

export interface Verdict {
  applicable: number;
  /** In the order of the file. */
  failures: Failure[];
}

/** Beside entities, these can have properties and classifications. */
const DESCRIBED = ["IfcMaterialDefinition", "IfcMaterial", "IfcProfileDef"];

const classFacetOf = ({ applicability }: Specification) => applicability.find((facet) => facet.is === "entity");

/** Whether a specification could apply to the records of a class that are no entities. */
function reaches(specification: Specification, ifcClass: IfcClass): boolean {
  const named = classFacetOf(specification)?.name;
  if (named) return named.allows(ifcClass.name.toUpperCase());
  return (
    specification.applicability.length > 0 &&
    specification.applicability.every((facet) =>
      facet.is === "attribute"
        ? ifcClass.attributes.some(({ name }) => facet.name.allows(name))
        : (facet.is === "property" || facet.is === "classification") &&
          DESCRIBED.some((name) => ifcClass.lineage.has(name)),
    )
  );
}

/** Reads a model with all the records that some specifications could be about. */
export const openForChecking = (source: Source, limits: FileLimits, specifications: Specification[]) =>
  openModel(source, { limits, keeps: (ifcClass) => specifications.some((each) => reaches(each, ifcClass)) });

export type OpenedModel = Awaited<ReturnType<typeof openForChecking>>;

const PROHIBITED = "The specification allows nothing that it applies to; found this.";

export class ModelChecker {
  private readonly records: ModelRecords;
  private readonly entities: Candidate[];
  private readonly byClass = new Map<string, Candidate[]>();
  private readonly wholes: Wholes;

  constructor(
    { model, records }: OpenedModel,
    editOf: (entity: FileEntity) => EditedEntity | undefined = () => undefined,
  ) {
    this.records = records;
    this.entities = model.entities.map((entity) => new EntityCandidate(model, records, entity, editOf(entity)));
    this.wholes = new Wholes(model, ({ ordinal }) => this.entities[ordinal] as Candidate);
    for (const candidate of this.entities)
      for (const name of candidate.classNames) append(this.byClass, name, candidate);
  }

  private candidatesOf(specification: Specification): Candidate[] {
    if (!specification.applicability.length) return [];
    const named = classFacetOf(specification)?.name;
    const entities = named
      ? unique([...this.byClass].flatMap(([name, found]) => (named.allows(name) ? found : [])))
      : this.entities;
    const resources = this.records.resources((ifcClass) => reaches(specification, ifcClass));
    return entities.concat(resources.map((record) => new ResourceCandidate(this.records, record)));
  }

  check(specification: Specification): Verdict {
    const scope = specification.applicability.map((facet) => facetJudge(facet, this.wholes));
    const applicable = this.candidatesOf(specification).filter((candidate) =>
      scope.every((judge) => judge(candidate).is === "met"),
    );
    const demands = specification.requirements.map((requirement) => {
      const [judge, reasonFor] = [facetJudge(requirement.facet, this.wholes), reasonWriter(requirement)];
      const failing = { required: ["absent", "wrong"], optional: ["wrong"], prohibited: ["met"] }[
        requirement.cardinality
      ];
      return (candidate: Candidate) => {
        const { is, found } = judge(candidate);
        return failing.includes(is) ? reasonFor(found()) : undefined;
      };
    });
    const failures = applicable.flatMap((candidate) => {
      const reasons =
        specification.cardinality === "prohibited"
          ? [PROHIBITED]
          : demands.map((demand) => demand(candidate)).filter(isPresent);
      return reasons.length ? [{ candidate, reasons }] : [];
    });
    return { applicable: applicable.length, failures: failures.sort((a, b) => a.candidate.line - b.candidate.line) };
  }
}
