import { beforeAll, expect, it } from "vitest";
import { parseSelector } from "../../src/search/filter/parseSelector.js";
import { guid, Ifc } from "../support/ifc.js";
import { useServer } from "../support/server.js";

const server = useServer();
let site;
beforeAll(async () => {
  site = await server.site(["hvac", "architecture"]);
  const file = new Ifc();
  file.entity("IfcBeam", "B", { Name: `'${"a".repeat(5000)}!'` });
  await server.load(`${site.project}/long`, file);
});

it.each([
  ["IfcCoolingTower, IfcChiller", "CH-1 CH-2 CT-1 CT-2"],
  ["IfcCoolingTower, Tag=T1, IfcChiller", "CH-1 CH-2 CT-1"],
  ["IfcFlowMovingDevice, ! IfcFan, !IfcCompressor", "P-CHW P-CW"],
  [`IfcCoolingTower, ! ${guid("CT-1")} + ${guid("P-CW")}`, "CT-2 P-CW"],
  ["Name=ct-1", ""],
  ["Name=/CT-\\d$/", "CT-1 CT-2"],
  ["Name=/T-1/", ""],
  ["IfcValve, Name*=CT1, Name!*=OUT", "V-CT1-IN"],
  ["IfcValve, PredefinedType=CHECK", "NRV-1"],
  ["OverallHeight>2.05", "D-1"],
  ["Pset_CoolingTowerTypeCommon.NominalCapacity>1150", "CT-1"],
  ['Pset_FanTypeCommon.NominalPowerRate="15"', "CT-1-F1 CT-1-F2 CT-2-F1"],
  ["Pset_FanTypeCommon.NominalPowerRate>=18500", "CT-2-F2"],
  ["/Pset_Manufacturer.*/./Serial/=004711", "CT-1"],
  ["Pset_CoolingTowerTypeCommon.CircuitType=/OPEN/", "CT-1 CT-2"],
  ["IfcEnergyConversionDevice, Pset_Warranty.WarrantyPeriod=NULL, location=Basement", "CH-1 CH-2"],
  ["Pset_Warranty.WarrantyPeriod!=NULL", "CT-1 CT-2"],
  ["Pset_WallCommon.IsExternal=FALSE", "W-1"],
  ['type="Aerocool 1200", material!=PVC', "CT-2"],
  ["classification=Pr_60_60_13", "CT-1 CT-2"],
  ["IfcFan, parent=CT-2", "CT-2-F1 CT-2-F2"],
  ["IfcDoor, parent=W-1", "D-1"],
  ["group=Gas", "CH-2 GM-1 V-GAS"],
  ['IfcCoil, query:storey.Name="Level 1", query:space.LongName*=Süd', "CC-102"],
  ["query:type.Pset_FanTypeCommon.NominalPowerRate=11, Name*=F2", "CT-1-F2 CT-2-F2"],
])("%s selects %j", async (selector, expected) => expect((await site.find({ selector })).join(" ")).toBe(expected));

it("cannot be stalled by a regular expression", async () =>
  expect(await site.find({ selector: "Name=/(a+)+$/" })).toEqual([]));

it.each([
  ["IfcFan, =", /position 9.*expected a class/],
  ["IfcFann", /position 1.*Did you mean IfcFan\?/],
  ['Name="open', /position 6.*never closed/],
  ["location=Plant room", /position 16.*double quotes/],
  ["query:easting>1", /only x, y and z/],
  ["rotation_z>1", /only x, y and z/],
  ["Capacity>1", /no IFC attribute/],
  ["Name=/(?=a)/", /Look-around/],
  ["Name=/(a{900}){900}/", /regular expression/],
  ["Name>abc", /needs a number/],
  ["", /position 1, the end/],
  ["query:styles.count>1", /not supported/],
])("refuses %j with the position and a hint", (selector, message) =>
  expect(() => parseSelector(selector, () => {})).toThrow(message),
);
