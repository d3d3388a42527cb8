// What is kept of a requirement set and of its results.

export interface SpecificationOutline {
  name: string;
  identifier?: string;
  description?: string;
  instructions?: string;
  /** Whether the project must, may or must not hold anything that it applies to. */
  cardinality: "required" | "optional" | "prohibited";
}

export interface RequirementOutline {
  title: string;
  specifications: SpecificationOutline[];
  warnings: string[];
}

/** `localId` is null for a record that is no entity. Each reason is an index among the model's. */
export type FailureRow = [localId: string | null, label: string, line: number, ...reasons: number[]];

/** One model against one requirement set. It goes by lasting ids, so it still holds while a new revision is checked. */
export interface ModelVerdicts {
  modelId: string;
  /** Names the file and the edits that were checked. */
  stamp: string;
  /** Why the model could not be checked, if so. */
  problem?: string;
  reasons: string[];
  /** In the order of the specifications. */
  verdicts: { applicable: number; failures: FailureRow[] }[];
}

/** Why a specification fails though nothing is among its failures, if it does. */
export const emptinessOf = ({ cardinality }: SpecificationOutline, applicable: number): string | undefined =>
  cardinality === "required" && !applicable
    ? "The specification wants at least one thing that it applies to; found none."
    : undefined;
