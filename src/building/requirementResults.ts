// A project's requirement sets, with what their last check found.

import { digestOfText } from "../base/index.js";
import { emptinessOf, type RequirementOutline, type SpecificationOutline } from "../model/index.js";
import { hasCheckedRequirements, type Project, type StoredRequirements } from "../store/index.js";
import type { Reader } from "./Reader.js";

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

const NOT_CHECKED = "It has not been checked yet. Ask again once the project is settled.";

function resultsOf(project: Project, { name, version, outline, models }: StoredRequirements): RequirementResults {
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
    const listName = ["failures", project.id, name, version, position, stamp];
    return { ...specification, passed: !problem && !failures.length, problem, applicableCount, listName, failures };
  });
  return { ...outline, name, specifications };
}

/** By name. */
export async function requirementsOf(reader: Reader, project: Project): Promise<RequirementResults[]> {
  const { id, requirementsVersion, checkedStamp, revisions } = project;
  if (!requirementsVersion) return [];
  if (!hasCheckedRequirements(project))
    reader.notices.add(
      "NOT_SETTLED",
      () =>
        `${id} is still being checked against its requirements, so the results may be out of date. Ask again once \`Project.settled\` is true.`,
    );
  return reader.derive(
    `requirements ${id} ${requirementsVersion} ${checkedStamp} ${revisions.map(({ modelId }) => modelId)}`,
    async () => {
      const [sets, length] = await reader.reads.requirements(id);
      await reader.budget.pace(length / 100);
      return [sets.map((set) => resultsOf(project, set)), 4 * length];
    },
  );
}
