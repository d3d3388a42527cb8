// A project's requirement sets, with what their last check found.

import { digestOfText } from "../base/index.js";
import { emptinessOf, type ModelVerdicts, type RequirementOutline, type SpecificationOutline } from "../model/index.js";
import { fromStored, type Project, type RequirementSet } from "../store/index.js";
import type { Reader } from "./Reader.js";
import { hasCheckedRequirements } from "./settling.js";

export interface SpecificationFailure {
  modelId: string;
  /** Null for a record that is no entity. */
  entityId: string | null;
  label: string;
  line: number;
  reasons: string[];
}

export interface SpecificationResult extends SpecificationOutline {
  passed: boolean;
  /** Why it fails, where its failures do not tell. */
  problem?: string;
  applicableCount: number;
  /** Tells its list of failures from any other. */
  listName: unknown[];
  failures: SpecificationFailure[];
}

export interface RequirementResults extends Omit<RequirementOutline, "specifications"> {
  name: string;
  specifications: SpecificationResult[];
}

const ASK_AGAIN = "so the results may be out of date. Ask again once `Project.settled` is true.";
const NOT_CHECKED = "It has not been checked yet. Ask again once the project is settled.";

function resultsOf(
  project: Project,
  { name, file }: RequirementSet,
  outline: RequirementOutline,
  models: ModelVerdicts[],
): RequirementResults {
  const current = models.filter(({ modelId }) => project.revisions.some((revision) => revision.modelId === modelId));
  const unread = current.find(({ problem }) => problem);
  const obstacle = !current.length
    ? NOT_CHECKED
    : unread && `${unread.modelId} could not be checked: ${unread.problem}`;
  const stamp = digestOfText(current.map((model) => model.stamp).join());
  const specifications = outline.specifications.map((specification, position): SpecificationResult => {
    const applicableCount = current.reduce((sum, { verdicts }) => sum + (verdicts[position]?.applicable ?? 0), 0);
    const failures = current.flatMap(({ modelId, verdicts, reasons }) =>
      (verdicts[position]?.failures ?? []).map(([localId, label, line, ...told]) => ({
        modelId,
        entityId: localId && `${modelId}/${localId}`,
        label,
        line,
        reasons: told.map((index) => reasons[index] as string),
      })),
    );
    const problem = obstacle ?? emptinessOf(specification, applicableCount);
    const listName = ["failures", file, position, stamp];
    return { ...specification, passed: !problem && !failures.length, problem, applicableCount, listName, failures };
  });
  return { ...outline, name, specifications };
}

/** Empty until the set has been checked. */
export const verdictsTextOf = async (reader: Reader, { verdicts }: RequirementSet): Promise<string> =>
  verdicts ? reader.columns.text(verdicts) : "[]";

/** As it was uploaded. */
export const idsFileOf = async (reader: Reader, { file }: RequirementSet): Promise<Buffer> =>
  fromStored(await reader.columns.text(file));

/** By name. */
export async function requirementsOf(reader: Reader, project: Project): Promise<RequirementResults[]> {
  const { id, facts, revisions } = project;
  if (!hasCheckedRequirements(project))
    reader.notices.add("NOT_SETTLED", () => `${id} is still being checked against its requirements, ${ASK_AGAIN}`);
  const load = (set: RequirementSet) =>
    reader.cache.get(
      `requirements ${set.file} ${set.verdicts} ${revisions.map(({ modelId }) => modelId)}`,
      async () => {
        const [outline, verdicts] = await Promise.all([reader.columns.text(set.outline), verdictsTextOf(reader, set)]);
        await reader.budget.pace(verdicts.length / 100);
        const results = resultsOf(project, set, JSON.parse(outline), JSON.parse(verdicts));
        return [results, 4 * (outline.length + verdicts.length)];
      },
    );
  return Promise.all(facts.requirements.map(load));
}
