import { Duration } from "luxon";
import { type EntityKey, unique } from "../../base/index.js";
import { relationshipsOf } from "../../building/index.js";
import type { Project } from "../../store/index.js";
import type { Row, SheetName } from "./columns.js";
import type { Item } from "./Item.js";
import { byGlobalId, keysMatching } from "./things.js";
import type { Workbook } from "./Workbook.js";

/** Spare, Resource and Job. */
export async function addMaintenance(book: Workbook, project: Project): Promise<void> {
  const { reader } = book;
  const ofClass = async (ifcClass: string) =>
    byGlobalId(reader, await keysMatching(reader, project, { classes: [ifcClass] }));
  const category = (item: Item) => item.category ?? item.attribute("ObjectType") ?? item.entity.predefinedType;

  /** The rows of a sheet that some relationship ties these to. */
  async function related(keys: EntityKey[], sheet: SheetName, role?: string): Promise<Row[]> {
    const all = (await Promise.all(keys.map((key) => relationshipsOf(reader, key)))).flat();
    return unique(
      all.flatMap((other) => (!role || other.role === role ? (book.entryOf(sheet, other.key)?.row ?? []) : [])),
    );
  }
  const names = (rows: Row[], column = "Name") => unique(rows.map((row) => row[column] ?? row.Name)).join(",");

  const spares = await book.add("Spare", await ofClass("IfcConstructionProductResource"), (item) => ({
    Category: category(item),
    Suppliers: String(item.value("Suppliers", "Supplier") ?? "")
      .split(",")
      .flatMap((supplier) => book.contacts.named(supplier) ?? [])
      .join(","),
    SetNumber: item.value("SetNumber"),
    PartNumber: item.value("PartNumber") ?? item.attribute("Identification") ?? item.attribute("ResourceIdentifier"),
  }));
  await book.add("Resource", await ofClass("IfcConstructionEquipmentResource"), (item) => ({
    Category: category(item),
  }));
  const jobs = await book.add("Job", await ofClass("IfcTask"), (item) => {
    const scheduled = Duration.fromISO(item.attribute("ScheduleDuration") ?? "");
    return {
      Category: category(item),
      Status: item.attribute("Status"),
      Duration: scheduled.isValid ? scheduled.as("minutes") : item.value("TaskDuration", "Duration"),
      DurationUnit: scheduled.isValid
        ? "minute"
        : (item.value("TaskDurationUnit", "DurationUnit") ?? item.unitOf("TaskDuration")),
      Start: item.attribute("ScheduleStart") ?? item.value("TaskStartDate", "TaskStart", "Start"),
      TaskStartUnit: item.value("TaskStartUnit") ?? item.unitOf("TaskStartDate"),
      Frequency: item.value("TaskInterval", "Frequency"),
      FrequencyUnit: item.value("TaskIntervalUnit", "FrequencyUnit") ?? item.unitOf("TaskInterval"),
      TaskNumber: item.attribute("Identification") ?? item.attribute("TaskId"),
    };
  });
  for (const { row, keys } of [...spares, ...jobs]) {
    const [types, components] = [await related(keys, "Type"), await related(keys, "Component")];
    row.TypeName =
      names(types) || unique(components.flatMap(({ TypeName }) => TypeName ?? [])).join(",") || row.TypeName;
  }
  for (const { row, keys } of jobs) {
    row.Priors = names(await related(keys, "Job", "RelatingProcess"), "TaskNumber");
    row.ResourceNames = names(await related(keys, "Resource"));
  }
}
