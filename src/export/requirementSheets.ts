import { batchesOf, foldCase, InputError } from "../base/index.js";
import type { Reader, RequirementResults, SpecificationFailure } from "../building/index.js";
import { requirementsOf, viewFrom } from "../building/index.js";
import type { Project } from "../store/index.js";
import type { Cell, Table } from "./table.js";

const FAILURE_HEADER = ["Specification", "Model", "id", "What", "GlobalId", "Room", "Line", "Reasons"];
const FAILURES_AT_ONCE = 1000;
/** Excel's limit, less room for a number. */
const LONGEST_SHEET_NAME = 26;

async function* failureRows(reader: Reader, { specifications }: RequirementResults): AsyncGenerator<Cell[][]> {
  for (const { name, problem, failures } of specifications) {
    async function rowOf({ modelId, entityId, label, line, reasons }: SpecificationFailure): Promise<Cell[]> {
      const entity = entityId === null ? null : await reader.entityById(entityId);
      const room = entity?.kind === "Element" ? await viewFrom(reader, entity.key).locate(entity, "space") : undefined;
      const roomName = room === undefined ? null : (await reader.entity(room)).name;
      return [name, modelId, entityId, label, entity?.globalId ?? null, roomName ?? null, line, reasons.join("\n")];
    }
    if (problem) yield [[name, null, null, null, null, null, null, problem]];
    for (const batch of batchesOf(failures, FAILURES_AT_ONCE)) {
      reader.records.forget();
      await reader.budget.pace();
      yield await Promise.all(batch.map(rowOf));
    }
  }
}

/** Every failure, a sheet for each set. */
export async function requirementSheets(reader: Reader, project: Project): Promise<Table[]> {
  const sets = await requirementsOf(reader, project);
  if (!sets.length) throw new InputError(`${project.id} has no requirements. Add an IDS file first.`, "NOT_FOUND");
  const names = sets.map(({ name }) => name.slice(0, LONGEST_SHEET_NAME));
  return sets.map((set, index) => {
    const name = names[index] as string;
    const isTaken = names.slice(0, index).some((other) => foldCase(other) === foldCase(name));
    return { name: isTaken ? `${name} (${index + 1})` : name, header: FAILURE_HEADER, rows: failureRows(reader, set) };
  });
}
