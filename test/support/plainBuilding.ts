// A building as plainly as it can be kept: two files, a list of edits, some links and a match. It shares no code with Plenum.

import { Ifc } from "./ifc.js";

export const ROOMS = { a: ["R1", "R2", "R3"], b: ["S1", "S2"] };
/** E1 and E2 may be in both files, and are then one thing. Names that sort first come last, so that id order is not key order. */
export const THINGS = { a: ["E1", "E2", "E3", "E4", "E5", "A9", "A1"], b: ["E1", "E2", "F1", "F2", "B1"] };

/** `files` gives each model's things by name, as { room, power, serial }. An edit is { thing, path, value }, oldest first. */
export const emptyBuilding = () => ({ files: { a: null, b: null }, edits: [], links: [], isMatched: false });

export function fileText(model, things) {
  const file = new Ifc();
  const storey = file.entity("IfcBuildingStorey", `L1 of ${model}`);
  file.aggregate(file.project(file.unit("POWERUNIT", "WATT")), storey);
  const rooms = Object.fromEntries(ROOMS[model].map((name) => [name, file.entity("IfcSpace", name)]));
  file.aggregate(storey, ...Object.values(rooms));
  for (const [name, { room, power, serial }] of Object.entries(things)) {
    const pump = file.define(file.entity("IfcPump", name), "Duty", { Power: `IFCPOWERMEASURE(${power}.)` });
    if (serial) file.define(pump, "Pset_ManufacturerOccurrence", { SerialNumber: `IFCIDENTIFIER('${serial}')` });
    file.contain(rooms[room], pump);
  }
  return String(file);
}

const statedOf = ({ files }, thing) => files[thing.split("/")[0]]?.[thing.split("/")[1]];

/** Each as `model/name`, in order of id. */
export const thingsIn = ({ files }) =>
  Object.entries(files)
    .flatMap(([model, things]) => Object.keys(things ?? {}).map((name) => `${model}/${name}`))
    .sort();

export const copiesOf = (building, thing) =>
  statedOf(building, thing) ? thingsIn(building).filter((other) => other.slice(2) === thing.slice(2)) : [thing];

export const editOn = (building, thing, path) =>
  building.edits.findLast((edit) => edit.path === path && copiesOf(building, thing).includes(edit.thing));

/** R1 and S1 are one place once a person has said so. */
export const placeOf = ({ files, isMatched }, room) => (isMatched && files.a && files.b && room === "S1" ? "R1" : room);

export const roomsIn = ({ files }) => Object.keys(ROOMS).flatMap((model) => (files[model] ? ROOMS[model] : []));

export function shownOf(building, thing) {
  const stated = statedOf(building, thing);
  const moved = editOn(building, thing, "space")?.value;
  const serials = [thing, ...copiesOf(building, thing)].map((copy) => statedOf(building, copy).serial);
  return {
    thing,
    serial: editOn(building, thing, "asset.serialNumber")?.value ?? serials.find(Boolean) ?? null,
    power: editOn(building, thing, "Duty.Power")?.value ?? stated.power,
    room: roomsIn(building).includes(moved) ? moved : stated.room,
  };
}

export const linksIn = (building) =>
  building.links.filter((link) => link.split(" ").every((thing) => statedOf(building, thing))).sort();

/** With no value, it only ends the edits that there are. */
export function withEdit(building, thing, path, value) {
  const others = building.edits.filter((edit) => edit.path !== path || !copiesOf(building, thing).includes(edit.thing));
  return { ...building, edits: value === undefined ? others : [...others, { thing, path, value }] };
}

/** An edit goes once its file says the same. */
export function withFile(building, model, things) {
  const next = { ...building, files: { ...building.files, [model]: things } };
  const isAbsorbed = ({ thing, path, value }) => path === "Duty.Power" && statedOf(next, thing)?.power === value;
  return { ...next, edits: next.edits.filter((edit) => !isAbsorbed(edit)) };
}

/** Takes back a step that changed no file. Undefined if what it changed has been changed again. */
export function withStepUndone(now, { before, after }) {
  const changed = [
    ...before.edits.filter((edit) => !after.edits.includes(edit)),
    ...after.edits.filter((edit) => !before.edits.includes(edit)),
  ];
  const links = [...before.links, ...after.links].filter(
    (link) => before.links.includes(link) !== after.links.includes(link),
  );
  const isMatchChanged = before.isMatched !== after.isMatched;
  if (
    changed.some(({ thing, path }) => editOn(now, thing, path)?.value !== editOn(after, thing, path)?.value) ||
    links.some((link) => now.links.includes(link) !== after.links.includes(link)) ||
    (isMatchChanged && now.isMatched !== after.isMatched)
  )
    return undefined;
  const ended = changed.reduce((building, { thing, path }) => withEdit(building, thing, path, undefined), now);
  return {
    ...now,
    edits: [...ended.edits, ...before.edits.filter((edit) => !after.edits.includes(edit)).map((edit) => ({ ...edit }))],
    links: [
      ...now.links.filter((link) => !links.includes(link)),
      ...links.filter((link) => before.links.includes(link)),
    ],
    isMatched: isMatchChanged ? before.isMatched : now.isMatched,
  };
}
