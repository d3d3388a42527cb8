import { expect, it } from "vitest";
import { Ifc, read, text } from "../../support/ifc.js";

const label = (value) => `IFCLABEL(${text(value)})`;

async function assetOf(values, ifcClass = "IfcPump") {
  const file = new Ifc();
  file.define(file.entity(ifcClass, "P"), "Other", values);
  const model = await read(file);
  return { ...model.named("P").asset, doubts: model.found("AMBIGUOUS_DATE").length };
}

it.each([
  "2021-04-23",
  "2021-04-23T09:00:00",
  "2021-04-23T23:30:00-05:00",
  "2021/4/23",
  "20210423",
  "23.04.2021",
  "23/04/2021",
  "04/23/2021",
  "4/23/21 3:00 PM",
  "23 April 2021",
  "April 23rd, 2021",
  "23-Apr-21",
])("reads the date %s", async (written) =>
  expect(await assetOf({ InstallationDate: label(written) })).toMatchObject({ installedOn: "2021-04-23", doubts: 0 }),
);

it.each(["03/04/2021", "3-4-21", "2021", "2021-02-30", "spring"])(
  "gives no day for %s, but a finding",
  async (written) => {
    expect(await assetOf({ InstallationDate: label(written) })).toMatchObject({ installedOn: undefined, doubts: 1 });
  },
);

it.each(["n/a", "N/A", "", " ", "TBD", "-", "SerialNumber", "1900-12-31T23:59:59"])(
  "takes %j for a placeholder",
  async (written) => {
    expect(
      await assetOf({
        SerialNumber: label(written),
        InstallationDate: label(written.replace("SerialNumber", "InstallationDate")),
      }),
    ).toEqual({ maintainable: true, doubts: 0 });
  },
);

it.each([
  [{ WarrantyPeriod: "IFCDURATION('P1Y6M')" }, "2021-08-29"],
  [{ WarrantyPeriod: label("18 months") }, "2021-08-29"],
  [{ WarrantyPeriod: label("2 Jahre") }, "2022-02-28"],
  [{ WarrantyDurationParts: "IFCREAL(1.5)" }, "2021-08-29"],
  [{ WarrantyDurationParts: label("18"), WarrantyDurationUnit: label("Month") }, "2021-08-29"],
  [{ WarrantyPeriod: "IFCTIMEMEASURE(31536000.)" }, "2021-02-28"],
  [{ WarrantyPeriod: label("1 year parts, 5 years compressor") }, undefined],
  [{ WarrantyPeriod: "IFCDURATION('P1Y')", WarrantyEndDate: label("2030-01-01") }, "2030-01-01"],
  [{ WarrantyPeriod: "IFCDURATION('P1Y')", WarrantyEndDate: label("01/02/2030") }, undefined],
])("with %j a warranty from 29 February 2020 ends on %s", async (values, end) => {
  expect((await assetOf({ WarrantyStartDate: label("2020-02-29"), ...values })).warrantyEndsOn).toBe(end);
});

it("prefers the standard's set, and passes over a placeholder in it", async () => {
  const file = new Ifc();
  const pump = file.define(file.entity("IfcPump", "P"), "Identity Data", {
    Manufacturer: label("Second"),
    Model: label("M-1"),
  });
  file.define(pump, "Pset_ManufacturerTypeInformation", { Manufacturer: label("First"), ModelLabel: label("n/a") });
  expect((await read(file)).named("P").asset).toMatchObject({ manufacturer: "First", modelNumber: "M-1" });
});

it.each([
  ["IfcDoor", {}, true],
  ["IfcWall", { Manufacturer: label("A") }, false],
  ["IfcPipeFitting", {}, false],
  ["IfcBuildingElementProxy", {}, false],
  ["IfcBuildingElementProxy", { SerialNumber: label("1") }, true],
])("an %s with %j is maintainable: %s", async (ifcClass, values, expected) =>
  expect((await assetOf(values, ifcClass)).maintainable).toBe(expected),
);
