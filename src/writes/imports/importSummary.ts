import { totalCountOf } from "../../base/index.js";
import { fileFindingCountsOf } from "../../building/index.js";
import { allKept, type IdCounts } from "../../identity/index.js";
import type { Revision } from "../../store/index.js";
import type { Imported } from "./Importer.js";

/** What an import answers. */
export interface ImportSummary extends IdCounts {
  modelId: string;
  revision: number;
  entities: number;
  findings: number;
}

export const idCountsOf = ({ idCounts }: Revision): IdCounts | null => JSON.parse(idCounts ?? "null");

export function summaryOf({ revision, created }: Imported): ImportSummary {
  const { modelId, number, entityCount: entities } = revision;
  const findings = totalCountOf(fileFindingCountsOf(revision));
  return { modelId, revision: number, entities, findings, ...((created && idCountsOf(revision)) || allKept(entities)) };
}
