// Commits and changed values, for people to read.

import type { Json } from "../../base/index.js";
import { areEqualCells, modelWithOtherFile, type Reader, type States } from "../../building/index.js";
import { labelOf } from "../../model/index.js";
import type { Aspect, Commit, Revision } from "../../store/index.js";
import { statesAround } from "./buildingChanges.js";
import { keysOfCommit } from "./commitList.js";

const nameOfModel = ({ modelId }: Revision) => modelId.slice(modelId.indexOf("/") + 1);

function aboutModel({ kind, identityUndo }: Commit, was: Revision | undefined, is: Revision | undefined): string {
  const model = nameOfModel((was ?? is) as Revision);
  if (!is) return `Deleted the model ${model}`;
  if (kind === "INFERENCE") return `Read the file of ${model} again, with a newer reader`;
  if (identityUndo) return `Gave an entity of ${model} another id`;
  const file = is.fileName ?? "a file";
  if (kind !== "UNDO") return `Imported ${file} as revision ${is.number} of ${model}`;
  return was
    ? `Went back to ${is.fileName ?? "the earlier file"}, as revision ${is.number} of ${model}`
    : `Brought back the model ${model}`;
}

function aboutRequirements([before, after]: States): string | undefined {
  const [was, is] = [before, after].map(
    ({ project }) => new Map(project.facts.requirements.map(({ name, file }) => [name, file])),
  );
  const name = [...(was?.keys() ?? []), ...(is?.keys() ?? [])].find((each) => was?.get(each) !== is?.get(each));
  return name && `${!is?.has(name) ? "Removed" : was?.has(name) ? "Replaced" : "Added"} the requirement set ${name}`;
}

export async function summaryOfCommit(reader: Reader, commit: Commit): Promise<string> {
  if (commit.kind === "PRUNE") return "Pruned older revisions";
  const states = await statesAround(reader, commit);
  const [was, is] = modelWithOtherFile(states);
  if (was || is) return aboutModel(commit, was, is);
  const isChanged = (aspect: Aspect) => commit.lastChange[aspect].number === commit.number;
  if (commit.kind === "INFERENCE" && isChanged("models")) return "Made the shapes of a model";
  if (commit.kind === "INFERENCE")
    return isChanged("results") ? "Worked out rooms and links" : "Checked the requirements";
  if (isChanged("joins")) {
    const [matched, matches] = await Promise.all(states.map((state) => state.matches()));
    return areEqualCells(matched, matches) ? "Changed a link" : "Changed which places are one";
  }
  const { length } = await keysOfCommit(reader, commit);
  const entities = `${length.toLocaleString("en-US")} ${length === 1 ? "entity" : "entities"}`;
  return aboutRequirements(states) ?? (length ? `Changed ${entities}` : "Changed an edit, and no value");
}

/** An id that names nothing in the reader's state stays as it is. */
export async function textOfChanged(reader: Reader, value: Json): Promise<string | null> {
  if (value === null) return null;
  if (Array.isArray(value)) return (await Promise.all(value.map((item) => textOfChanged(reader, item)))).join(", ");
  if (typeof value === "object") {
    const [from, to] = await Promise.all([value.from, value.to].map((end = null) => textOfChanged(reader, end)));
    return from && to ? `${from} to ${to}${value.medium ? ` (${value.medium})` : ""}` : JSON.stringify(value);
  }
  const isKept = typeof value === "string" && reader.keptProjects().some(({ id }) => value.startsWith(`${id}/`));
  const entity = isKept ? await reader.entityById(value) : null;
  return entity ? (entity.name ?? labelOf(entity)) : String(value);
}
