import { Ifc, text } from "./ifc.js";

/** A file with a building and its storeys, which are given as { name: floor }. `key` keeps its GlobalIds its own. */
export function buildingFile(key, floors, { building = "House", prefix = undefined, scale = 1 } = {}) {
  const file = new Ifc();
  file.project(file.unit("LENGTHUNIT", "METRE", prefix));
  const storeys = Object.fromEntries(
    Object.entries<number>(floors).map(([name, floor]) => [
      name,
      file.entity("IfcBuildingStorey", `${key} ${name}`, {
        Name: text(name),
        Elevation: (floor * scale).toFixed(3),
        ObjectPlacement: file.placement([0, 0, floor * scale]),
      }),
    ]),
  );
  file.aggregate(file.entity("IfcBuilding", `${key} building`, { Name: text(building) }), ...Object.values(storeys));
  return { file, storeys };
}

/**
 * In metres. Ground, from 0 to 2.6 with a void above: the L-shaped Hall wraps round the Office, a Closet stands inside
 * the Office, and a wall with a door parts the Hall from the Store. Upper, from 4: the Loft, over all of them.
 *
 *   y 8 +-----------+ +-----+
 *       |   Hall    | |     |
 *     4 +------+    D Store |
 *       |Office|    | |     |
 *     0 +------+----+ +-----+
 *       0      4    8 8.2   12 x
 */
export function house({ office = "Office", shift = 0 } = {}) {
  const { file, storeys } = buildingFile("ar", { Ground: 0, Upper: 4 });
  const at = ([x0, y0, z0, x1, y1, z1]) => [x0 + shift, y0, z0, x1 + shift, y1, z1];
  const outline = [
    [4, 0],
    [8, 0],
    [8, 8],
    [0, 8],
    [0, 4],
    [4, 4],
  ];
  const hall = file.entity("IfcSpace", "Hall", {
    LongName: "'Entrance'",
    ...file.body([shift, 0, 0], file.representation([file.prism(outline, 2.6)])),
  });
  const room = (name, box) => file.box("IfcSpace", name, at(box));
  file.aggregate(
    storeys.Ground,
    hall,
    room(office, [0, 0, 0, 4, 4, 2.6]),
    room("Closet", [0, 0, 0, 1, 1, 2.6]),
    room("Store", [8.2, 0, 0, 12, 8, 2.6]),
  );
  file.aggregate(storeys.Upper, room("Loft", [0, 0, 4, 12, 8, 6.5]));
  const wall = file.box("IfcWall", "Wall", at([8, 0, 0, 8.2, 8, 6.5]));
  const opening = file.box("IfcOpeningElement", "Opening", at([7.9, 3, 0, 8.3, 4, 2.1]));
  file.add("IfcRelVoidsElement", { RelatingBuildingElement: wall, RelatedOpeningElement: opening });
  file.contain(storeys.Ground, wall, file.box("IfcDoor", "Door", at([8, 3, 0, 8.05, 4, 2.1])));
  return file;
}

export const withMap = (file, { east, north, axis = [1, 0] }) => {
  const TargetCRS = file.add("IfcProjectedCRS", { Name: "'EPSG:25832'" });
  const [Eastings, Northings, XAxisAbscissa, XAxisOrdinate] = [east, north, ...axis].map((value) => value.toFixed(3));
  file.add("IfcMapConversion", {
    TargetCRS,
    Eastings,
    Northings,
    OrthogonalHeight: "0.",
    XAxisAbscissa,
    XAxisOrdinate,
  });
  return file;
};
