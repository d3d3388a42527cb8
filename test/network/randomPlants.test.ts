import fc from "fast-check";
import { expect, it } from "vitest";
import * as plain from "../support/plainPlant.js";
import { SEED } from "../support/seed.js";
import { names, useServer } from "../support/server.js";

const server = useServer();
const PLANTS = 8 * Number(process.env.PLENUM_RANDOM_PROJECTS ?? 1);
const ALL = "first: 1000";

it.each(Array.from({ length: PLANTS }, (_, index) => SEED + index))(
  "outages, remedies, causes and dependants agree with a plain evaluator on the plant of seed %i",
  async (seed) => {
    const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 3000 });
    const roll = (sides) => dice.pop() % sides;
    const plant = plain.randomPlant(roll);
    const pick = (items) => items[roll(items.length)];
    const site = await server.settledSite({ hvac: plain.fileOf(plant) });
    const ids = (some) => JSON.stringify(some.map((name) => site.id(name)));
    if (plant.off.length) await server.edit(...plant.off.map((name) => [site.id(name), "off", true]));

    const alone = new Map(plant.names.map((name) => [name, plain.outageOf(plant, [name]).losses]));
    const dependantsOf = (name) => [...alone.get(name).keys()].filter(plain.isConsumer).length;
    const { elements } = await server.ask(
      `{ elements(filter: { project: "${site.project}" }, orderBy: [{ field: DEPENDANTS }], ${ALL}) { nodes { name dependants } } }`,
    );
    expect(Object.fromEntries(elements.nodes.map(({ name, dependants }) => [name, dependants]))).toEqual(
      Object.fromEntries(plant.names.map((name) => [name, dependantsOf(name)])),
    );
    const counts = elements.nodes.map(({ dependants }) => dependants);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));

    for (let round = 0; round < 25; round++) {
      const of = [...new Set(Array.from({ length: 1 + roll(3) }, () => pick(plant.names)))];
      const { outage } = await server.ask(`{ outage(of: ${ids(of)}) {
        losses(${ALL}) { nodes { element { name } media because { name } } }
        remedies { element { name } restores(filter: { consumer: true }, ${ALL}) { nodes { name } } } } }`);
      const { losses, stopped } = plain.outageOf(plant, of);
      const found = outage.losses.nodes;
      expect(Object.fromEntries(found.map(({ element, media }) => [element.name, media])), String(of)).toEqual(
        Object.fromEntries(losses),
      );
      const remedies = outage.remedies.map(({ element, restores }) => [element.name, names(restores)]);
      expect(Object.fromEntries(remedies), String(of)).toEqual(plain.remediesOf(plant, of));
      // A cause has lost something itself.
      const causes = found.flatMap(({ because }) => because?.name ?? []);
      expect(
        causes.filter((name) => !stopped.has(name) || !losses.has(name)),
        String(of),
      ).toEqual([]);
    }

    const consumers = plant.names.filter(plain.isConsumer);
    for (let round = 0; round < 10; round++) {
      const of = [...new Set([pick(consumers), pick(consumers)].slice(roll(2)))];
      const working = [pick(consumers)].slice(roll(2));
      const { outageCauses } = await server.ask(
        `{ outageCauses(of: ${ids(of)}, working: ${ids(working)}, ${ALL}) { nodes { name } } }`,
      );
      const isCause = (name) =>
        !working.includes(name) &&
        of.every((each) => alone.get(name).has(each)) &&
        !working.some((each) => alone.get(name).has(each));
      expect(names(outageCauses), `${of} and not ${working}`).toEqual(plant.names.filter(isCause).sort());
      const order = outageCauses.nodes.map(({ name }) => dependantsOf(name));
      expect(order).toEqual(order.toSorted((a, b) => a - b));
    }
  },
);
