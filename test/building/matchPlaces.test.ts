import { expect, it } from "vitest";
import { matchPlaces } from "../../src/building/matchPlaces.js";

/** Each model is `building#GlobalId: storey@elevation, …`. Gives the places that several hold. */
function placesOf(models, matches = []) {
  const locations = [];
  for (const [model, description] of models.entries()) {
    const [label, storeys = ""] = description.split(": ");
    const [building, sharedId] = label.split("#");
    const add = (kind, name, parent, elevation?) =>
      locations.push({ model, globalId: `id${locations.length}`, kind, name, parent, elevation }) - 1;
    const parent = add("BUILDING", building, add("SITE", `site ${model}`, -1));
    locations[parent].globalId = sharedId ?? locations[parent].globalId;
    for (const storey of storeys.split(", ").filter(Boolean))
      add("STOREY", storey.split("@")[0], parent, Number(storey.split("@")[1]));
  }
  const label = (index) => `${locations[index].model}${locations[index].name}`;
  const indexOf = (text) => locations.findIndex((_, index) => label(index) === text);
  const places = new Set(
    matchPlaces(
      locations,
      matches.map(([a, b, same]) => ({ a: indexOf(a), b: indexOf(b), same })),
    ),
  );
  return [...places]
    .filter((place) => place.length > 1 && locations[place[0]].kind !== "SITE")
    .map((place) => place.map(label).join("="));
}

it.each([
  [
    "by name, case and spacing aside, before elevation",
    ["A: Level 1@0, X@3", "a: LEVEL1@3"],
    ["0A=1a", "0Level 1=1LEVEL1"],
  ],
  ["by elevation within 5 cm", ["A: L@3.1, M@6", "A: X@3.14, Y@6.06"], ["0A=1A", "0L=1X"]],
  ["nothing that is not one to one", ["A: L@0, M@0", "A: X@0"], ["0A=1A"]],
  ["an unnamed sole building", ["A: L@0", "Default: L@0"], ["0A=1Default", "0L=1L"]],
  ["no two buildings that came in a file each", ["A: L@0", "B: L@0"], []],
  ["no campus by way of an unnamed building", ["A: L@0", "B: L@0", "Default: L@0"], []],
  [
    "the same, once a third model names the unnamed building",
    ["#g: L@0", "B: L@0", "C#g: L@0"],
    ["0=1B=2C", "0L=1L=2L"],
  ],
  ["no other block of a campus by way of that name", ["#g: L@0", "B: L@4", "C#g: L@0"], ["0=2C", "0L=2L"]],
  [
    "the same, once a third model brings a building of other heights",
    ["A: L@0", "Default: L@0", "B: L@4"],
    ["0A=1Default", "0L=1L"],
  ],
  [
    "no two locations of one model through a chain",
    ["A: L@0, M@3", "A: L@9", "A: M@9"],
    ["0A=1A=2A", "0L=1L", "0M=2M"],
  ],
])("matches %s", (_, models, expected) => expect(placesOf(models)).toEqual(expected));

it("lets a user join and part places, and the children follow", () => {
  expect(placesOf(["A: L@0", "B: L@0"], [["0A", "1B", true]])).toEqual(["0A=1B", "0L=1L"]);
  expect(placesOf(["A: L@0", "A: L@0"], [["0A", "1A", false]])).toEqual([]);
  expect(placesOf(["A", "A", "A"], [["0A", "2A", false]])).toEqual(["0A=1A"]);
});
