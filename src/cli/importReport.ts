import type { ImportSummary } from "../writes/index.js";
import { counted, say } from "./terminal.js";

export function describeImport(summary: ImportSummary, created: boolean): string {
  const { modelId, revision, entities, findings } = summary;
  const counts = (["kept", "paired", "added", "removed"] as const).map(
    (what) => `${summary[what].toLocaleString("en-US")} ${what}`,
  );
  const ids = created && revision > 1 ? ` (${counts.join(", ")})` : "";
  return `${modelId}: ${created ? "" : "unchanged, "}revision ${revision}, ${counted(entities, "entity", "entities")}${ids}, ${counted(findings, "finding")}`;
}

/** Most often that is another building's or another discipline's file under this model's name. */
export function warnIfReplaced({ modelId, revision, kept, paired, removed }: ImportSummary): void {
  if (removed <= kept + paired) return;
  const undo = `mutation { modelRevert(id: "${modelId}", revision: ${revision - 1}) { userErrors { message } } }`;
  say(
    `Warning: this replaced most of ${modelId}: ${counted(removed, "entity is", "entities are")} gone. If it was the wrong file, nothing is lost; undo it with\n  plenum query '${undo}'`,
  );
}
