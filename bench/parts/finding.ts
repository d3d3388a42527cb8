import type { Bench } from "../Bench.js";
import { checkAgreement, heading, megabytes, ms, report, timed, typical } from "../measure.js";
import { interleaved, LARGE, SMALL } from "./scale.js";

const FIVE = ["RatedPower", "Mark", "Manufacturer", "Constraint 2", "Construction 1"]
  .map((name, i) => `p${i}: property(name: "${name}") { value }`)
  .join(" ");

/** The key under which the index holds a property of a revision. */
export async function definitionOf(bench: Bench, revision: number, name: string): Promise<number> {
  const text =
    "MATCH (:IfcChiller {revision: $revision})-[:HAS_PROPERTY_SET]->()-->(property {name: $name}) RETURN property.definition AS definition LIMIT 1";
  return (await bench.cypher<{ definition: number }>(text, { revision, name }))[0]?.definition as number;
}

// From the index on the property to each element's class: nothing is read that the answer does not need.
const BEST_SUM = `MATCH (property:Property) USING INDEX property:Property(definition, lookup)
  WHERE property.definition = $definition AND property.lookup IS NOT NULL
  MATCH (property)<-[:HAS_PROPERTY]-()<-[:HAS_PROPERTY_SET]-(element)
  RETURN element.ifcClass AS key, count(*) AS count, sum(property.lookup) AS sum`;

export async function finding(bench: Bench): Promise<void> {
  heading("Filters, sorts, sums and exports");
  for (const elements of [SMALL, LARGE]) await bench.campus(elements);
  const [server, scope] = [await bench.serve(), `project: "campus${LARGE}"`];
  const page = (elements: number) => (round: number) =>
    server.ask(
      `query ($from: Float, $to: Float) { elements(filter: { project: "campus${elements}", properties: [{ name: "Sequence", number: { gte: $from, lt: $to } }] }) { nodes { name ${FIVE} } } }`,
      { from: round * 45, to: round * 45 + 500 },
    );
  const [few, many] = await interleaved(100, page(SMALL), page(LARGE));
  report("A page of 50 of 500 matches, with five properties each", ms(many), `10,000 elements ${ms(few)}`, many / few, {
    atMost: 2,
  });

  type Rows = { summary: { rows: { keys: string[]; count: number; measures: { sum: number }[] }[] } };
  const units = ["W", "kW", "hp", "Btu/h"];
  const sum = (round: number) =>
    server.ask<Rows>(
      `{ summary(filter: { ${scope} }, groupBy: [{ field: IFC_CLASS }], measures: [{ property: { name: "RatedPower" }, unit: "${units[round % 4]}" }]) { rows { keys count measures { sum } } } }`,
    );
  const definition = await definitionOf(bench, await bench.revisionKey(`campus${LARGE}/model`), "RatedPower");
  const byCypher = () => bench.cypher<{ key: string; count: number; sum: number }>(BEST_SUM, { definition });
  const best = await typical(3, byCypher);
  const [cold, warm] = [await timed(() => sum(0)), await typical(10, sum)];
  checkAgreement(
    "the sum",
    (await sum(0)).summary.rows
      .map(({ keys, count, measures }) => `${keys} ${count} ${Math.round(10 * (measures[0]?.sum ?? 0))}`)
      .sort(),
    (await byCypher()).map((row) => `${row.key} ${row.count} ${Math.round(10 * row.sum)}`).sort(),
  );
  report("A grouped sum over all elements", ms(warm), `the best Cypher ${ms(best)}`, warm / best, { atMost: 1.5 });
  report("The same, cold", ms(cold), `the best Cypher ${ms(best)}`, cold / best, { atMost: 1.5 });

  type Page = { elements: { pageInfo: { endCursor: string } } };
  const sorted = (first: number, after?: string) =>
    server.ask<Page>(
      `query ($after: String) { elements(filter: { ${scope} }, orderBy: [{ property: { name: "RatedPower" } }], first: ${first}, after: $after) { pageInfo { endCursor } nodes { name } } }`,
      { after },
    );
  let late: string | undefined;
  for (let skipped = 0; skipped < LARGE / 2; skipped += 1000)
    late = (await sorted(1000, late)).elements.pageInfo.endCursor;
  const [first, thousandth] = await interleaved(
    20,
    () => sorted(50),
    () => sorted(50, late),
  );
  report("Page 1,000 of a list sorted by a property", ms(thousandth), `page 1 ${ms(first)}`, thousandth / first);
  await server.stop();

  const peaks: number[] = [];
  for (const elements of [SMALL, LARGE]) {
    const exporter = await bench.serve({ PLENUM_CACHE_MB: "16" });
    const time = await timed(async () => {
      for await (const _ of await exporter.send(
        "GET",
        `/projects/campus${elements}/elements.xlsx?columns=Name,type.Name,storey.Name,Mechanical.RatedPower`,
      ));
    });
    peaks.push(exporter.memory("peak"));
    if (elements === LARGE)
      report(
        `Peak memory of an XLSX export of all elements (${ms(time)}), 16 MB of caches`,
        megabytes(peaks[1] as number),
        `10,000 elements ${megabytes(peaks[0] as number)}`,
        (peaks[1] as number) / (peaks[0] as number),
      );
    await exporter.stop();
  }
}
