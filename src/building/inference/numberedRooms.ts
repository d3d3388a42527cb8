import { type EntityKey, foldCase, groupBy, once, searchText, unique } from "../../base/index.js";
import { isPlaceholder } from "../../model/index.js";
import type { ByKey } from "../columns.js";
import { definitionsNamed, propertyColumn } from "../definitions.js";
import type { ProjectView } from "../ProjectView.js";
import type { Reader } from "../Reader.js";
import type { Setting } from "./Rooms.js";

/** The properties that give a room's number, the surest first. Case, spaces and punctuation do not count. */
const NAMES = [
  "Room Number",
  "Room No",
  "Space Number",
  "COBie.Component.Space",
  "Raumnummer",
  "Raum-Nr",
  "Ruimtenummer",
  "Numéro de pièce",
  "Номер помещения",
  "Room",
  "Space",
  "Raum",
];

const simplified = (name: string) => searchText(name).replace(/[^\p{L}\d]/gu, "");
const RANKS = new Map(NAMES.map((name, rank) => [simplified(name), rank]));

/** Gives the one room that an element's properties name. Of several with that number, only its own building's counts. */
export async function loadNumberedRooms(
  reader: Reader,
  view: ProjectView,
  settingOf: ByKey<Setting>,
): Promise<ByKey<EntityKey | undefined>> {
  const places = await view.places();
  const spaces = places.keys().filter((key) => places.kindOf(key) === "SPACE");
  if (!spaces.length) return () => undefined;
  const numberOf = (text: unknown) => foldCase(String(text ?? "").trim());
  const byNumber = groupBy(spaces, (key) => numberOf(places.ownNameOf(key)));
  const definitions = await definitionsNamed(reader, view.revisions, null, null);
  const rankOf = once((name: string) => RANKS.get(simplified(name)) ?? -1);
  const names = unique(definitions.map(({ name }) => name)).filter((name) => rankOf(name) >= 0);
  const columns = await Promise.all(
    names.sort((a, b) => rankOf(a) - rankOf(b)).map((name) => propertyColumn(reader, view.revisions, { name })),
  );

  return (key) => {
    const value = columns
      .map(({ valueAt }) => valueAt(key))
      .find((each) => each !== undefined && !isPlaceholder({ name: "", value: each }));
    const named = value === undefined ? [] : (byNumber.get(numberOf(value)) ?? []);
    const { building } = settingOf(key);
    const inBuilding = named.filter((room) => settingOf(room).building === building);
    const candidates = inBuilding.length ? inBuilding : named;
    return new Set(candidates.map((room) => places.placeOf(room))).size === 1 ? candidates[0] : undefined;
  };
}
