import { totalCountOf } from "../../base/index.js";
import { findingCountsOf } from "../../building/index.js";
import type { Revision } from "../../store/index.js";

/** What an import answers. */
export function summaryOf(revision: Revision) {
  const findings = totalCountOf(findingCountsOf(revision));
  return { modelId: revision.modelId, revision: revision.number, entities: revision.entityCount, findings };
}
