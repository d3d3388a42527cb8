// Random plants of several services, and a slow way to tell who has which. It shares no code with the product.
import { Ifc } from "./ifc.js";

const CLASSES = {
  generator: "IfcElectricGenerator",
  board: "IfcElectricDistributionBoard",
  breaker: "IfcProtectiveDevice",
  light: "IfcLightFixture",
  tank: "IfcTank",
  boiler: "IfcBoiler",
  chiller: "IfcChiller",
  tower: "IfcCoolingTower",
  pump: "IfcPump",
  fan: "IfcFan",
  valve: "IfcValve",
  damper: "IfcDamper",
  tee: "IfcPipeFitting",
  radiator: "IfcSpaceHeater",
  beam: "IfcCooledBeam",
  handler: "IfcUnitaryEquipment",
  diffuser: "IfcAirTerminal",
};
const CONSUMERS = ["light", "radiator", "beam", "diffuser"];
const kindOf = (name) => name.replace(/\d+$/, "");
export const isConsumer = (name) => CONSUMERS.includes(kindOf(name));

/** Each service has a medium, sources, links in the way of the flow, and the elements that use it. `roll(n)` is from 0 to n - 1. */
export function randomPlant(roll) {
  const [names, services] = [[], []];
  const add = (kind) => names[names.push(kind + names.length) - 1];
  const some = (least, most, make) => Array.from({ length: least + roll(most - least + 1) }, make);
  const pick = (items) => items[roll(items.length)];

  function service(medium, sources, isLoop = false) {
    const made = { medium, sources, isLoop, links: [], users: [] };
    made.chain = (...all) => all.slice(1).forEach((to, at) => void made.links.push([all[at], to]));
    services.push(made);
    return made;
  }

  const power = service(
    "ELECTRICAL",
    some(1, 2, () => add("generator")),
  );
  const boards = [add("board")];
  for (const generator of power.sources) power.chain(generator, add("breaker"), boards[0]);
  for (const board of some(1, 3, () => add("board"))) {
    some(1, 2, () => power.chain(pick(boards), add("breaker"), board));
    boards.push(board);
  }
  function feed(load, least = 0) {
    const feeds = some(least, 2, () => power.chain(pick(boards), add("breaker"), load));
    if (feeds.length) power.users.push(load);
    return load;
  }
  for (const board of boards) {
    const light = add("light");
    power.chain(board, light);
    power.users.push(light);
  }

  /** Pumps stand on the flow, on the return, or on a bypass that no consumer's water passes. */
  function loop(medium, sources, users) {
    const made = service(medium, sources, true);
    const [flow, back, header, collector] = some(4, 4, () => add("tee"));
    for (const source of sources) made.chain(back, add("valve"), source, flow);
    const place = roll(3);
    const [from, to] = [
      [flow, header],
      [collector, back],
      [flow, back],
    ][place];
    some(1, 2, () => made.chain(from, add("valve"), feed(add("pump")), to));
    if (place !== 0) made.chain(flow, header);
    if (place !== 1) made.chain(collector, back);
    const tees = [header];
    for (const user of users) {
      const tee = add("tee");
      some(1, 2, () => made.chain(pick(tees), add("valve"), tee));
      made.chain(tee, ...(roll(4) ? [] : [feed(add("pump"))]), user, add("valve"), collector);
      made.users.push(user);
      tees.push(tee);
    }
  }

  const boilers = some(1, 2, () => feed(add("boiler")));
  const gas = service("GAS", [add("tank")]);
  const meter = add("valve");
  gas.chain(gas.sources[0], meter);
  // A generator that burns gas makes a circle of needs, if a pump on the gas needs power.
  const booster = roll(2) ? feed(add("pump"), 1) : add("valve");
  gas.chain(meter, booster);
  for (const burner of [...boilers, ...(roll(2) ? [power.sources[0]] : [])]) {
    gas.chain(booster, add("valve"), burner);
    gas.users.push(burner);
  }
  const handlers = some(0, 2, () => feed(add("handler")));
  for (const handler of handlers) {
    const air = service("VENTILATION", [handler]);
    const main = roll(2) ? feed(add("fan")) : add("damper");
    air.chain(handler, main);
    air.users = some(1, 2, () => add("diffuser"));
    for (const diffuser of air.users) air.chain(main, add("damper"), diffuser);
  }
  loop("HEATING", boilers, [...some(1, 4, () => add("radiator")), ...handlers]);
  const chillers = some(0, 2, () => feed(add("chiller")));
  if (chillers.length) {
    loop("CHILLEDWATER", chillers, [...some(1, 3, () => add("beam")), ...handlers.slice(1)]);
    loop(
      "CONDENSERWATER",
      some(1, 2, () => feed(add("tower"))),
      chillers,
    );
  }
  const off = names.filter((name) => /valve|breaker|pump|boiler/.test(name) && !roll(14));
  return { names, services, off };
}

export function fileOf({ names, services }) {
  const file = new Ifc();
  const made = new Map(
    names.map((name) => [
      name,
      file.entity(CLASSES[kindOf(name)], name, kindOf(name) === "handler" ? { PredefinedType: ".AIRHANDLER." } : {}),
    ]),
  );
  for (const { medium, links } of services)
    for (const [from, to] of links) file.flow(made.get(from), made.get(to), medium);
  return file;
}

function reached(starts, links, isOut) {
  const found = new Set(starts);
  for (const _ of links) for (const [from, to] of links) if (found.has(from) && !isOut(from)) found.add(to);
  return found;
}

/** The pairs `name medium` of all that have a service, and the plant that has stopped. */
function servedWithout({ services }, out) {
  const stopped = new Set();
  for (;;) {
    const served = new Set();
    for (const { medium, sources, links, users, isLoop } of services) {
      const isOut = (name) => out.includes(name) || (stopped.has(name) && !users.includes(name));
      const supplied = reached(sources, links, isOut);
      const returning = reached(
        sources,
        links.map(([from, to]) => [to, from]),
        isOut,
      );
      const flows = (name) =>
        !isOut(name) &&
        supplied.has(name) &&
        (!isLoop || !(users.includes(name) || kindOf(name) === "pump") || returning.has(name));
      const all = [...new Set(links.flat())];
      const isMoving = !isLoop || all.some((name) => kindOf(name) === "pump" && flows(name));
      for (const name of all) if (flows(name) && (isMoving || sources.includes(name))) served.add(`${name} ${medium}`);
    }
    const before = stopped.size;
    for (const { medium, users } of services)
      for (const user of users) if (!isConsumer(user) && !served.has(`${user} ${medium}`)) stopped.add(user);
    if (stopped.size === before) return { served, stopped };
  }
}

/** By name, in order: the media that each goes without, and the plant that has stopped. */
export function outageOf(plant, of, off = plant.off) {
  const [before, after] = [servedWithout(plant, off), servedWithout(plant, [...off, ...of])];
  const lost = [...before.served].filter((pair) => !after.served.has(pair));
  const makes = (name, medium) =>
    plant.services.some(
      (each) => each.medium === medium && !each.users.includes(name) && each.links.flat().includes(name),
    );
  const losses = new Map();
  for (const [name, medium] of lost.sort().map((pair) => pair.split(" "))) {
    if (of.includes(name)) continue;
    losses.set(name, [
      ...(losses.get(name) ?? []),
      ...(after.stopped.has(name) && makes(name, medium) ? [] : [medium]),
    ]);
  }
  return { losses, lost: lost.filter((pair) => losses.has(pair.split(" ")[0])), stopped: after.stopped };
}

/** By each element that is off: the consumers that it would bring a service back to. */
export function remediesOf(plant, of) {
  const { lost } = outageOf(plant, of);
  const remedies = plant.off.map((name) => {
    const { served } = servedWithout(plant, [...plant.off.filter((other) => other !== name), ...of]);
    const back = lost.filter((pair) => served.has(pair)).map((pair) => pair.split(" ")[0]);
    return [name, [...new Set(back)].filter(isConsumer).sort()];
  });
  return Object.fromEntries(remedies.filter(([, consumers]) => consumers.length));
}
