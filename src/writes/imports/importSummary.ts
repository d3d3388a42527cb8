import { totalCountOf } from "../../base/index.js";
import { allKept, type IdCounts } from "../../identity/index.js";
import type { Imported } from "./Importer.js";

/** What an import answers. */
export interface ImportSummary extends IdCounts {
  modelId: string;
  revision: number;
  entities: number;
  findings: number;
}

export function summaryOf({ revision, commit }: Imported): ImportSummary {
  const { modelId, number, entityCount: entities } = revision;
  const findings = totalCountOf(revision.findingCounts);
  return { modelId, revision: number, entities, findings, ...((commit && revision.idCounts) || allKept(entities)) };
}
