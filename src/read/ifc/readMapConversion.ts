import type { MapConversion, Point } from "../../model/index.js";
import type { FileUnits } from "./FileUnits.js";
import type { IfcFile } from "./IfcFile.js";

/** Its scale is not applied: files use it mostly to change the unit, and a map's own stretch is below a part in 1,000. */
export function readMapConversion(file: IfcFile, units: FileUnits): MapConversion | undefined {
  const [record] = file.all("IfcMapConversion");
  if (!record) return undefined;
  const target = record.follow("TargetCRS");
  const { lengthFactor } = units.forHandover;
  const scalesToMetres = Math.abs((record.number("Scale") ?? 1) / lengthFactor - 1) < 0.01;
  const metres = units.at(target?.target("MapUnit") ?? -1)?.factor ?? (scalesToMetres ? 1 : lengthFactor);
  const angle = Math.atan2(record.number("XAxisOrdinate") ?? 0, record.number("XAxisAbscissa") ?? 1);
  return {
    system: target?.text("Name"),
    cos: Math.cos(angle),
    sin: Math.sin(angle),
    origin: ["Eastings", "Northings", "OrthogonalHeight"].map((name) => (record.number(name) ?? 0) * metres) as Point,
  };
}
