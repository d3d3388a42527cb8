import { DateTime } from "luxon";
import { canonicalText, digestOfText, type Json } from "../../base/index.js";
import type { FileReadings, FileSeries } from "../../model/index.js";
import { dataTypeNamed, toSi, type Unit } from "../../standard/index.js";
import { Typed } from "../step/index.js";
import type { FileUnits } from "./FileUnits.js";
import type { IfcFile } from "./IfcFile.js";
import { type IfcRecord, listOf, plainValue } from "./IfcRecord.js";

const pad = (value: number | undefined, digits = 2) => String(Math.trunc(value ?? 0)).padStart(digits, "0");

/** IFC2X3 writes dates and times as entities; this gives their ISO 8601 text. */
export function isoTextOf(record: IfcRecord | undefined): string | undefined {
  if (record?.is("IfcCalendarDate")) {
    return `${pad(record.number("YearComponent"), 4)}-${pad(record.number("MonthComponent"))}-${pad(record.number("DayComponent"))}`;
  }
  if (record?.is("IfcLocalTime")) {
    const zone = record.follow("Zone");
    const sense = zone?.text("Sense") === "BEHIND" ? -1 : 1;
    const minutes =
      sense * ((zone?.number("HourOffset") ?? 0) * 60 + (zone?.number("MinuteOffset") ?? 0)) +
      (record.number("DaylightSavingOffset") ?? 0) * 60;
    const offset = zone
      ? `${minutes < 0 ? "-" : "+"}${pad(Math.abs(minutes) / 60)}:${pad(Math.abs(minutes) % 60)}`
      : "";
    const seconds = record.number("SecondComponent") ?? 0;
    const fraction = seconds % 1 ? (seconds % 1).toFixed(3).slice(1) : "";
    return `${pad(record.number("HourComponent"))}:${pad(record.number("MinuteComponent"))}:${pad(seconds)}${fraction}${offset}`;
  }
  if (!record?.is("IfcDateAndTime")) return undefined;
  const [date, time] = [record.follow("DateComponent"), record.follow("TimeComponent")];
  return date?.is("IfcCalendarDate") && time?.is("IfcLocalTime") ? `${isoTextOf(date)}T${isoTextOf(time)}` : undefined;
}

/** NaN if it is no time. One with no offset is taken as UTC. */
function instantOf(record: IfcRecord, attribute: string): number {
  const text = record.text(attribute) ?? isoTextOf(record.follow(attribute)) ?? "";
  return /^\d{4}/.test(text.trim())
    ? DateTime.fromISO(text.trim().replace(" ", "T"), { zone: "utc" }).toMillis()
    : Number.NaN;
}

/** Reads a series, and adds its readings to `all`. Every entry is a reading at its own instant. */
export function readTimeSeries(
  record: IfcRecord,
  file: IfcFile,
  units: FileUnits,
  all: FileReadings[],
): { series: FileSeries; unit?: Unit } {
  const regular = record.is("IfcRegularTimeSeries");
  const [start, step] = [instantOf(record, "StartTime"), (units.siAttribute(record, "TimeStep") ?? Number.NaN) * 1000];
  const byTime = new Map<number, Json[]>();
  let measure: string | undefined;
  let untimed = 0;
  listOf(record.value("Values")).forEach((reference, position) => {
    const entry = file.at(file.indexOf(reference));
    if (!entry) return;
    const values = listOf(entry.value("ListValues"));
    const time = regular ? Math.round(start + (position && position * step)) : instantOf(entry, "TimeStamp");
    if (values[0] instanceof Typed) measure ??= dataTypeNamed(values[0].type)?.name;
    if (Number.isNaN(new Date(time).getTime())) untimed++;
    else byTime.set(time, [...(byTime.get(time) ?? []), ...values.map(plainValue)]);
  });
  if (untimed)
    file.report("MALFORMED_RECORD", record.index, `has ${untimed} entries with no readable time; they were left out`);
  const unit = units.of(measure, record, record.target("Unit"));
  const times = [...byTime.keys()].sort((a, b) => a - b);
  const values = times.map((time) => byTime.get(time) as Json[]);
  const inSi = values.map((row) => row.map((value) => (typeof value === "number" ? toSi(value, unit) : value)));
  const origin = record.text("DataOrigin");
  const dataOrigin =
    origin === "USERDEFINED" ? record.text("UserDefinedDataOrigin") : origin === "NOTDEFINED" ? undefined : origin;
  const digest = digestOfText(`${times}${canonicalText(inSi)}`);
  return { series: { index: all.push({ times, values }) - 1, dataOrigin, count: times.length, digest }, unit };
}
