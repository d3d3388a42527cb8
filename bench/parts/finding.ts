import type { Bench } from "../Bench.js";
import { heading, ms, report } from "../measure.js";
import { interleaved, LARGE, SMALL } from "./scale.js";

const FIVE = ["RatedPower", "Mark", "Manufacturer", "Constraint 2", "Construction 1"]
  .map((name, i) => `p${i}: property(name: "${name}") { value }`)
  .join(" ");

export async function finding(bench: Bench): Promise<void> {
  heading("Filters and sorts");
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
}
