// Feeders are drawn. Lighting circuits are only named, in properties, as Revit does it.
import { BOARD, BREAKER, LIGHT, MAIN_BOARD, PUMP } from "./catalogue.js";
import { label, type Sets } from "./IfcFile.js";
import { BASEMENT, intoRoom, LEVEL_1, LEVEL_2, type Storey } from "./layout.js";
import { Model, type Placed, type Point } from "./Model.js";
import { DUTY_PUMP, STANDBY_PUMP } from "./plant.js";
import { Service, tapped } from "./Service.js";

const GREY = "#7d8791";
const boardNamed = (name: string): Sets => ({ Electrical: { "Panel Name": label(name) } });

function addLights(model: Model, boards: [Storey, string][]): void {
  let count = 0;
  for (const [storey, board] of boards)
    for (const [index, room] of storey.rooms.entries()) {
      const across = Math.floor((room.east - room.west) / 4);
      for (let light = 0; light < across; light++)
        model.place(LIGHT, `L-${++count}`, {
          centre: [
            room.west + ((light + 0.5) * (room.east - room.west)) / across,
            intoRoom(room, 6.2),
            storey.floor + 2.6,
          ],
          solids: [{ size: [1.2, 0.3, 0.06], colour: "#f5e6a8" }],
          sets: { Electrical: { Panel: label(board), "Circuit Number": label(String(index + 1)) } },
        });
    }
}

export function electrical(): Model {
  const model = new Model("electrical.ifc", "el");
  const power = new Service(model, {
    name: "Power",
    mark: "LV",
    medium: "ELECTRICAL",
    carrier: "CABLE",
    diameter: 0.05,
    colour: "#d98a2b",
  });
  const main = model.place(MAIN_BOARD, "DB-1", {
    centre: [21, 0.45, -3],
    solids: [{ size: [4.4, 0.5, 2], colour: GREY }],
    sets: boardNamed("DB-1"),
  });
  function breaker(name: string, x: number): Placed {
    const placed = power.device(BREAKER, name, [x, 0.45, -1.7]);
    power.lay(tapped(main, [x, 0.45, -3]), placed);
    return placed;
  }
  const board = (name: string, centre: Point) =>
    model.place(BOARD, name, { centre, solids: [{ size: [0.25, 0.7, 0.9], colour: GREY }], sets: boardNamed(name) });

  // The electrician's model holds the pumps too, under the same GlobalIds. Each has a feed of its own.
  power.lay(
    breaker("CB-5", 19.2),
    [19.2, 0.45, -1.3],
    [14.6, 0.45, -1.3],
    board("DB-M", [14.6, 0.45, -2.6]),
    power.device(BREAKER, "CB-1", [13.6, 0.45, -2.6]),
    [12, 0.45, -2.6],
    [12, 0.45, -1.3],
    [12, 3.5, -1.3],
    [11.5, 3.5, -1.3],
    model.place(PUMP, "P-CHW", DUTY_PUMP),
  );
  power.lay(
    breaker("CB-6", 19.8),
    [19.8, 0.45, -1.1],
    [19.8, 1.9, -1.1],
    [11.5, 1.9, -1.1],
    model.place(PUMP, "P-CHW-2", STANDBY_PUMP),
  );
  // The cable to the chiller was never drawn: the one finding of the sample.
  power.port(breaker("CB-2", 20.4), "SOURCE", [20.4, 0.45, -1.595], "To CH-1");
  power.lay(
    breaker("CB-3", 21.6),
    [21.6, 0.45, -1.1],
    [21.6, 13.6, -1.1],
    [17.75, 13.6, -1.1],
    board("DB-L1", [17.75, 13.6, 1.4]),
  );
  power.lay(
    breaker("CB-4", 22.8),
    [22.8, 0.45, -1.1],
    [22.8, 15.3, -1.1],
    [17.75, 15.3, -1.1],
    board("DB-L2", [17.75, 15.3, 5.4]),
  );
  addLights(model, [
    [LEVEL_1, "DB-L1"],
    [LEVEL_2, "DB-L2"],
    [BASEMENT, "DB-1"],
  ]);
  return model;
}
