import { guid, Ifc, text } from "./ifc.js";

export const label = (value) => `IFCLABEL(${text(value)})`;

/** Two rooms, two fans of one type that share a set, a valve and a wall. `change` gives what differs. */
export function plant({
  schema = "IFC4",
  serial = "S-1",
  power = 1.5,
  room = "101",
  typeName = "Axial",
  without = "",
} = {}) {
  const file = new Ifc(schema);
  const isOld = schema === "IFC2X3";
  const storey = file.entity("IfcBuildingStorey", "L1");
  file.aggregate(
    file.project(file.unit("POWERUNIT", "WATT", "KILO"), file.unit("LENGTHUNIT", "METRE", "MILLI")),
    file.aggregate(file.entity("IfcBuilding", "Hall"), storey),
  );
  const rooms = Object.fromEntries(
    [
      ["101", "Plant"],
      ["102", "Store"],
    ].map(([name, long]) => [name, file.entity("IfcSpace", name, { LongName: text(long) })]),
  );
  file.aggregate(storey, ...Object.values(rooms));
  const fans = ["F1", "F2"]
    .filter((name) => name !== without)
    .map((name) => file.entity(isOld ? "IfcFlowMovingDevice" : "IfcFan", name));
  const HasPropertySets = [file.set("Pset_ManufacturerTypeInformation", { Manufacturer: label("Aero") })];
  file.type(
    file.entity("IfcFanType", "FT", { Name: text(typeName), PredefinedType: ".TUBEAXIAL.", HasPropertySets }),
    ...fans,
  );
  const shared = file.set("Duty", { Power: `IFCPOWERMEASURE(${power})`, Standby: "IFCBOOLEAN(.F.)" });
  file.add("IfcRelDefinesByProperties", {
    GlobalId: text(guid("duty")),
    RelatedObjects: fans,
    RelatingPropertyDefinition: shared,
  });
  file.define(fans[0], "Pset_ManufacturerOccurrence", { SerialNumber: label(serial) });
  file.contain(rooms[room], ...fans);
  file.contain(storey, file.entity(isOld ? "IfcFlowController" : "IfcValve", "V1"), file.entity("IfcWall", "W1"));
  return file;
}

export async function plantSite(server, options = {}) {
  const site = await server.site([]);
  await server.load(`${site.project}/hvac`, plant(options));
  return { ...site, reissue: (change) => server.load(`${site.project}/hvac`, plant({ ...options, ...change })) };
}
