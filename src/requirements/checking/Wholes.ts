import { append, once } from "../../base/index.js";
import { type FileEntity, type FileModel, sidesOf } from "../../model/index.js";
import { lineageOf } from "../../standard/index.js";
import type { PartRelation } from "../ids/index.js";
import type { Candidate, Kinded } from "./Candidate.js";

type Step = "aggregate" | "nest" | "group" | "container" | "opening";

const STEPS: [className: string, step: Step][] = [
  ["IfcRelAggregates", "aggregate"],
  ["IfcRelNests", "nest"],
  ["IfcRelAssignsToGroup", "group"],
  ["IfcRelContainedInSpatialStructure", "container"],
  ["IfcRelVoidsElement", "opening"],
  ["IfcRelFillsElement", "opening"],
];

const STEPS_OF_RELATION: Record<PartRelation, Step> = {
  IFCRELAGGREGATES: "aggregate",
  IFCRELNESTS: "nest",
  IFCRELASSIGNSTOGROUP: "group",
  IFCRELCONTAINEDINSPATIALSTRUCTURE: "container",
  "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT": "opening",
};
const EVERY_STEP = Object.values(STEPS_OF_RELATION);

/** What each entity of a model is part of, by the relationships that IDS follows. */
export class Wholes {
  private readonly outerOf = once((step: Step) => {
    const outer = new Map<FileEntity, FileEntity[]>();
    const isStep = once((ifcClass: string) =>
      STEPS.some(([name, each]) => each === step && lineageOf(ifcClass, this.model.version).has(name)),
    );
    for (const relationship of this.model.relationships.filter(({ ifcClass }) => isStep(ifcClass))) {
      const sides = sidesOf(relationship);
      const [[whole] = [], parts = []] = ["Relating", "Related"].map(
        (side) => sides.find(([role]) => role.startsWith(side))?.[1],
      );
      if (whole) for (const part of parts) append(outer, part, whole);
    }
    return outer;
  });

  constructor(
    private readonly model: FileModel,
    private readonly candidateOf: (entity: FileEntity) => Candidate,
  ) {}

  private oneStep(entity: FileEntity, step: Step): FileEntity[] {
    const stated = this.outerOf(step).get(entity) ?? [];
    if (step !== "container" || this.candidateOf(entity).edited?.room === undefined) return stated;
    // A person's room takes the place of the file's, and the storey stays.
    return stated.flatMap((place) => (place.space ? (place.storey ?? []) : place));
  }

  /** The entity itself comes first. */
  private climb(entity: FileEntity, steps: Step[]): FileEntity[] {
    const found = new Set([entity]);
    for (const part of found) for (const step of steps) for (const whole of this.oneStep(part, step)) found.add(whole);
    return [...found];
  }

  private roomOf(entity: FileEntity): Kinded[] {
    const room = this.candidateOf(entity).edited?.room;
    return room
      ? [{ classNames: [room.ifcClass.toUpperCase()], predefinedType: room.predefinedType, isUserDefined: false }]
      : [];
  }

  /** A part is contained where its whole is, and a door where its wall is. */
  private containersOf(entity: FileEntity): Kinded[] {
    for (const whole of this.climb(entity, ["aggregate", "nest", "opening"])) {
      const room = this.roomOf(whole);
      const containers = room.length ? room : this.oneStep(whole, "container").map(this.candidateOf);
      if (containers.length) return containers;
    }
    return [];
  }

  of({ entity }: Candidate, relation: PartRelation | undefined): Kinded[] {
    if (!entity) return [];
    if (relation === "IFCRELCONTAINEDINSPATIALSTRUCTURE") return this.containersOf(entity);
    const chain = this.climb(entity, relation ? [STEPS_OF_RELATION[relation]] : EVERY_STEP);
    return [...(relation ? [] : chain.flatMap((each) => this.roomOf(each))), ...chain.slice(1).map(this.candidateOf)];
  }
}
