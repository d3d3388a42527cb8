import { compareText } from "../../base/index.js";
import type { RequirementOutline } from "../../model/index.js";
import { type RequirementSet, toStored } from "../../store/index.js";
import type { CommitDraft } from "./CommitDraft.js";

/** Undefined removes it. */
export function putRequirementSet(draft: CommitDraft, name: string, set: RequirementSet | undefined): void {
  const others = draft.facts.requirements.filter((other) => other.name !== name);
  if (!set && others.length === draft.facts.requirements.length) return;
  const requirements = [...others, ...(set ? [set] : [])].sort((a, b) => compareText(a.name, b.name));
  draft.setFacts({ requirements });
  draft.touch("values");
}

/** A set of the same name is replaced, and its results go with it. */
export function addRequirementSet(draft: CommitDraft, name: string, bytes: Buffer, outline: RequirementOutline): void {
  const file = draft.addBlock(toStored(bytes));
  putRequirementSet(draft, name, { name, file, outline: draft.addBlock(JSON.stringify(outline)) });
}
