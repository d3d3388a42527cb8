import type { Bench } from "../Bench.js";
import { checkAgreement, heading, median, ms, report, timed } from "../measure.js";
import { type Campus, type CampusProperty, campusIn, Dice, withPeerIndexes } from "../questions/Campus.js";
import type { Server } from "../Server.js";
import { interleaved, LARGE, SMALL } from "./scale.js";

/** Two have a value for each element, one has a few values, and one comes from the type. */
const SUMMED: CampusProperty[] = ["RatedPower", "Sequence", "Constraint 2", "Construction 2"];

// From the index on the property to each element's class: nothing is read that the answer does not need.
const BEST_SUM = `MATCH (property:Property) USING INDEX property:Property(name, si)
  WHERE property.name = $name AND property.si IS NOT NULL
  MATCH (property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET]-(element)
  WHERE element.revision = $revision AND element.ifcClass IN $classes
  RETURN element.ifcClass AS key, count(*) AS count, sum(property.si) AS sum`;

const SUM = `query ($filter: EntityFilter, $name: String!) {
  summary(filter: $filter, groupBy: [{ field: IFC_CLASS }], measures: [{ property: { name: $name } }]) { rows { keys count measures { sum } } } }`;

/** No value of the campus is finer than a hundredth. */
const rowText = (key: unknown, count: number, sum = 0) => `${key} ${count} ${Math.round(sum * 100)}`;

/** Each round sums the next property, over all classes but a few. */
function sidesOf(bench: Bench, server: Server, campus: Campus) {
  function questionOf(round: number) {
    const leftOut = new Dice(round).someOf(campus.classes, 4);
    const classes = campus.classes.filter((each) => !leftOut.includes(each));
    return { name: SUMMED[round % SUMMED.length] as CampusProperty, classes };
  }
  return {
    async ours(round: number) {
      type Answer = { summary: { rows: { keys: string[]; count: number; measures: { sum: number }[] }[] } };
      const { name, classes } = questionOf(round);
      const filter = { project: campus.project, classes };
      const { summary } = await server.ask<Answer>(SUM, { filter, name });
      return summary.rows.map(({ keys, count, measures }) => rowText(keys, count, measures[0]?.sum)).sort();
    },
    async cypher(round: number) {
      const { name, classes } = questionOf(round);
      const rows = await bench.cypher<{ key: string; count: number; sum: number }>(BEST_SUM, {
        name,
        classes,
        revision: campus.revision,
      });
      return rows.map(({ key, count, sum }) => rowText(key, count, sum)).sort();
    },
  };
}

export async function sums(bench: Bench): Promise<void> {
  heading("Sums by class");
  const [small, large] = [await campusIn(bench, SMALL), await campusIn(bench, LARGE)];
  await withPeerIndexes(bench, () => compareSums(bench, small, large));
}

async function compareSums(bench: Bench, small: Campus, large: Campus): Promise<void> {
  const server = await bench.serve();
  // Both sides warm their code up on another project.
  const warmUp = sidesOf(bench, server, small);
  await interleaved(SUMMED.length, warmUp.ours, warmUp.cypher);

  const { ours, cypher } = sidesOf(bench, server, large);
  const [firsts, cypherFirsts]: [number[], number[]] = [[], []];
  for (const round of SUMMED.keys()) {
    firsts.push(await timed(() => ours(round)));
    cypherFirsts.push(await timed(() => cypher(round)));
    checkAgreement("a sum", await ours(round), await cypher(round));
  }
  const [first = 0, cypherFirst = 0] = [firsts[0], cypherFirsts[0]];
  report("A project's first sum", ms(first), `the best Cypher ${ms(cypherFirst)}`, first / cypherFirst, {
    atMost: 1.5,
  });
  const [next, cypherNext] = [median(firsts.slice(1)), median(cypherFirsts.slice(1))];
  report("The first of another property", ms(next), ms(cypherNext), next / cypherNext, { atMost: 1.5 });
  const later = (side: typeof ours) => (round: number) => side(round + SUMMED.length);
  const [warm, cypherWarm] = await interleaved(8, later(ours), later(cypher));
  report("Later ones, each over other classes", ms(warm), ms(cypherWarm), warm / cypherWarm, { atMost: 1.5 });
  await server.stop();
}
