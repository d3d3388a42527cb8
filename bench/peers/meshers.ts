import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { IFCSPACE, IfcAPI, LogLevel } from "web-ifc";
import { installIfcOpenShell } from "./install.js";

/** Opens a file and takes out every body's triangles, spaces too. Gives the number of bodies. */
export async function meshWithWebIfc(path: string): Promise<number> {
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  const model = api.OpenModel(readFileSync(path));
  let bodies = 0;
  const take: Parameters<IfcAPI["StreamAllMeshes"]>[1] = ({ geometries }) => {
    bodies++;
    for (let index = 0; index < geometries.size(); index++) {
      const geometry = api.GetGeometry(model, geometries.get(index).geometryExpressID);
      api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize());
      geometry.delete();
    }
  };
  api.StreamAllMeshes(model, take);
  api.StreamAllMeshesWithTypes(model, [IFCSPACE], take);
  api.CloseModel(model);
  return bodies;
}

const ITERATE = `
import sys, time, ifcopenshell, ifcopenshell.geom
start = time.perf_counter()
file = ifcopenshell.open(sys.argv[1])
for shape in ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file, 2, exclude=["IfcOpeningElement"]):
    shape.geometry.verts_buffer
print(1000 * (time.perf_counter() - start))
`;

/** The same with its iterator on two threads. Gives the milliseconds, without Python's start. */
export const timeIfcOpenShell = (path: string): number =>
  Number(execFileSync(installIfcOpenShell(), ["-c", ITERATE, path], { encoding: "utf8" }));
