// The chillers in the basement, and the towers on the roof that cool them.
import {
  CHAMBER,
  CHECK_VALVE,
  CHILLER,
  COMPRESSOR,
  FAN,
  GAS_CHILLER,
  GAS_METER,
  nameplate,
  PUMP,
  TOWER,
  VALVE,
  WATER_METER,
} from "./catalogue.js";
import { kilowatts, type Ref, type Sets, text } from "./IfcFile.js";
import type { Model, Placed, Placing, Point } from "./Model.js";
import { Service, tapped } from "./Service.js";

const STEEL = "#8fa3b0";

export const pumpAt = (x: number, y: number): Placing => ({
  centre: [x, y, -3.35],
  solids: [
    { size: [0.6, 0.6, 1.3], round: 2, colour: "#2f7f86" },
    { size: [1.2, 0.7, 0.2], offset: [0, 0, -0.55], colour: "#55606a" },
  ],
});
export const [DUTY_PUMP, STANDBY_PUMP] = [pumpAt(11.5, 3.5), pumpAt(11.5, 1.9)];

function towers(model: Model): [Placed, Placed] {
  const type = model.typeOf(TOWER);
  const uniclass = model.add("IfcClassification", { Name: text("Uniclass 2015") });
  const code = {
    Identification: text("Pr_60_60_13"),
    Name: text("Chillers and cooling towers"),
    ReferencedSource: uniclass,
  };
  const manual = { Location: text("https://example.com/ac-1200.pdf"), Name: text("Operation manual") };
  model.relate("IfcRelAssociatesClassification", model.add("IfcClassificationReference", code), type);
  model.relate("IfcRelAssociatesDocument", model.add("IfcDocumentReference", manual), type);
  model.relate("IfcRelAssociatesMaterial", model.add("IfcMaterial", { Name: text("Galvanised steel") }), type);
  const power = (value: number): Sets => ({ Pset_FanTypeCommon: { NominalPowerRate: kilowatts(value) } });
  // The type has fans of its own, which say what each tower's fans are like.
  const templates = ["Fan A", "Fan B"].map((name) => model.named("IfcFan", name));
  model.relate("IfcRelAggregates", type, ...templates);
  model.relate("IfcRelDefinesByType", model.typeOf(FAN), ...templates);
  for (const template of templates) model.define(template, power(15));

  function tower(name: string, x: number, sets: Sets): Placed {
    const placed = model.place(TOWER, name, {
      centre: [x, 9.5, 9.5],
      solids: [{ size: [4.4, 3, 3], colour: STEEL }],
      sets,
    });
    for (const [index, template] of templates.entries()) {
      const fanName = `${name}-F${index + 1}`;
      const fan = model.place(FAN, fanName, {
        centre: [x + (index ? 1.1 : -1.1), 9.5, 11.25],
        solids: [{ size: [1.8, 1.8, 0.5], round: 2, colour: "#55606a" }],
        partOf: placed.ref,
        sets: fanName === "CT-2-F2" ? power(18.5) : {},
      });
      model.relate("IfcRelDefinesByObject", template, fan.ref);
    }
    return placed;
  }
  const derated = { Pset_CoolingTowerTypeCommon: { NominalCapacity: kilowatts(1100) } };
  return [
    tower("CT-1", 6, nameplate("004711", "2022-03-01")),
    tower("CT-2", 12, { ...nameplate("004712", "2025-06-15"), ...derated }),
  ];
}

/** Four hours from commissioning, as a file can hold them. */
function logTrial(model: Model, name: string, compressor: Ref, values: Record<string, number[]>): void {
  const history = model.named("IfcPerformanceHistory", `${name} log`, { LifeCyclePhase: text("OPERATION") });
  const seriesOf = (series: string, readings: number[]) =>
    model.add("IfcRegularTimeSeries", {
      Name: text(series),
      StartTime: text("2026-07-01T00:00:00Z"),
      EndTime: text("2026-07-01T03:00:00Z"),
      TimeSeriesDataType: ".CONTINUOUS.",
      DataOrigin: ".MEASURED.",
      TimeStep: 3600,
      Values: readings.map((value) => model.add("IfcTimeSeriesValue", { ListValues: [kilowatts(value)] })),
    });
  model.relate("IfcRelAssignsToControl", history, compressor);
  model.define(history, {
    Pset_CompressorPHistory: Object.fromEntries(
      Object.entries(values).map(([series, readings]) => [series, seriesOf(series, readings)]),
    ),
  });
}

function chillers(model: Model): [Placed, Placed] {
  const at = (y: number): Placing => ({ centre: [4.5, y, -3], solids: [{ size: [3.6, 1.4, 2], colour: "#5b8fb9" }] });
  const electric = model.place(CHILLER, "CH-1", { ...at(2), sets: nameplate("FL-20931", "2024-04-02") });
  const trials = [
    { CompressorCapacity: [400, 440, 480, 520], InputPower: [80, 84, 90, 94] },
    { CompressorCapacity: [300, 340, 400, 440], InputPower: [75, 85, 80, 88] },
  ];
  for (const [index, trial] of trials.entries()) {
    const name = `CMP-${index + 1}`;
    const { ref } = model.place(COMPRESSOR, name, {
      centre: [3.6 + 1.8 * index, 2, -1.75],
      solids: [{ size: [1.4, 0.5, 0.5], round: 0, colour: "#55606a" }],
      partOf: electric.ref,
    });
    logTrial(model, name, ref, trial);
  }
  return [electric, model.place(GAS_CHILLER, "CH-2", at(5))];
}

function condenserLoop(model: Model, [ch1, ch2]: [Placed, Placed], [ct1, ct2]: [Placed, Placed]): void {
  const water = new Service(model, {
    name: "Condenser water",
    mark: "CW",
    medium: "CONDENSERWATER",
    carrier: "PIPE",
    diameter: 0.2,
    colour: "#4f9d69",
  });
  const valve = (name: string, at: Point) => water.device(VALVE, name, at);
  const [warm, toTowers, fromTowers, cool] = (
    [
      [1.5, 4.7, -3],
      [11, 14, 8.8],
      [13, 15, 8.4],
      [0.9, 5.3, -2.3],
    ] as Point[]
  ).map((at) => water.fitting(at)) as [Placed, Placed, Placed, Placed];
  water.lay(tapped(ch1, [4, 1.7, -3]), [1.5, 1.7, -3], warm);
  water.lay(tapped(ch2, [4, 4.7, -3]), warm);
  water.lay(
    warm,
    [1.5, 6.2, -3],
    valve("V-CW-1", [8.5, 6.2, -3]),
    tapped(model.place(PUMP, "P-CW", pumpAt(10.2, 6.2)), [10.2, 6.2, -3]),
    water.device(CHECK_VALVE, "NRV-1", [11.8, 6.2, -3]),
    valve("V-CW-2", [13.2, 6.2, -3]),
    [15.4, 6.2, -3],
    [15.4, 6.2, -1.2],
    [15.4, 14, -1.2],
    [15.4, 14, 8.8],
    toTowers,
  );
  water.lay(toTowers, valve("V-CT2-IN", [11, 12.5, 8.8]), tapped(ct2, [11, 9.5, 8.8]));
  water.lay(toTowers, [5, 14, 8.8], valve("V-CT1-IN", [5, 12.5, 8.8]), tapped(ct1, [5, 9.5, 8.8]));
  water.lay(tapped(ct1, [7, 9.5, 8.4]), valve("V-CT1-OUT", [7, 12.5, 8.4]), [7, 15, 8.4], fromTowers);
  water.lay(tapped(ct2, [13, 9.5, 8.4]), valve("V-CT2-OUT", [13, 12.5, 8.4]), fromTowers);
  water.lay(fromTowers, [16.2, 15, 8.4], [16.2, 15, -1.6], [16.2, 6.6, -1.6], [0.9, 6.6, -1.6], [0.9, 6.6, -2.3], cool);
  water.lay(cool, tapped(ch2, [4, 5.3, -2.3]));
  water.lay(cool, [0.9, 2.3, -2.3], tapped(ch1, [4, 2.3, -2.3]));
}

/** From the street, by way of a chamber outside the building. */
function makeUpWater(model: Model, [ct1, ct2]: [Placed, Placed]): void {
  const water = new Service(model, {
    name: "Make-up water",
    mark: "MU",
    medium: "DOMESTICCOLDWATER",
    carrier: "PIPE",
    diameter: 0.05,
    colour: "#7fb8d8",
  });
  const outside = (centre: Point, size: Point): Placing => ({
    centre,
    solids: [{ size, colour: "#a9a9a4" }],
    within: model.site,
  });
  const chamber = model.place(CHAMBER, "VC-1", outside([-1.5, 12, -0.8], [1.2, 1.5, 1.6]));
  const meter = model.place(WATER_METER, "WM-1", outside([-1.5, 14, -0.8], [0.3, 0.3, 0.3]));
  const tee = water.fitting([15, 9.5, 10.2]);
  water.lay(
    meter,
    water.device(VALVE, "V-MU", chamber.centre, chamber.ref),
    [-1.5, 11, -0.8],
    [17.4, 11, -0.8],
    [17.4, 11, 10.2],
    [17.4, 9.5, 10.2],
    tee,
  );
  water.lay(tee, tapped(ct2, [12, 9.5, 10.2]));
  water.lay(tee, [15, 7.4, 10.2], [6, 7.4, 10.2], tapped(ct1, [6, 9.5, 10.2]));
}

/** Gives the chillers. */
export function addPlant(model: Model): [Placed, Placed] {
  const [onRoof, inBasement] = [towers(model), chillers(model)];
  condenserLoop(model, inBasement, onRoof);
  makeUpWater(model, onRoof);
  const gas = new Service(model, {
    name: "Gas",
    mark: "Gas",
    medium: "GAS",
    carrier: "PIPE",
    diameter: 0.065,
    colour: "#e0b93c",
  });
  gas.lay(
    gas.device(GAS_METER, "GM-1", [0.5, 3.5, -1.1]),
    gas.device(VALVE, "V-GAS", [2.2, 3.5, -1.1]),
    [4, 3.5, -1.1],
    [4, 5, -1.1],
    tapped(inBasement[1], [4, 5, -3]),
  );
  return inBasement;
}
