import { type EntityKey, foldCase, groupBy } from "../../base/index.js";
import type { ByKey } from "../byKey.js";
import { locationNamesIn } from "../entityColumns.js";
import { propertyTextsIn } from "../namedProperties.js";
import type { ProjectView } from "../ProjectView.js";
import type { Setting } from "./Rooms.js";

/** The properties that give a room's number, the surest first. */
export const ROOM_NUMBER_PROPERTIES = [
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

/** Gives the one room that an element's properties name. Of several with that number, only its own building's counts. */
export async function loadNumberedRooms(
  view: ProjectView,
  settingOf: ByKey<Setting>,
): Promise<ByKey<EntityKey | undefined>> {
  const { reader } = view;
  const places = await view.places();
  const spaces = places.keysOfKind("SPACE");
  if (!spaces.length) return () => undefined;
  const numberOf = (text: unknown) => foldCase(String(text ?? "").trim());
  const nameOf = await locationNamesIn(reader, view.revisions);
  const byNumber = groupBy(spaces, (key) => numberOf(nameOf(key)));
  const numbersOf = await propertyTextsIn(reader, view.revisions, ROOM_NUMBER_PROPERTIES);

  return (key) => {
    const [value] = numbersOf(key);
    const named = value === undefined ? [] : (byNumber.get(numberOf(value)) ?? []);
    const { building } = settingOf(key);
    const inBuilding = named.filter((room) => settingOf(room).building === building);
    const candidates = inBuilding.length ? inBuilding : named;
    return new Set(candidates.map((room) => places.placeOf(room))).size === 1 ? candidates[0] : undefined;
  };
}
