import { text } from "node:stream/consumers";
import { type Bench, campusFile } from "../Bench.js";
import { checkAgreement, heading, median, ms, report, timed, typical } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import type { Server } from "../Server.js";
import { interleaved, LARGE, SMALL } from "./scale.js";

const CHANGES = 50_000;
const LOOKUP = "query ($id: ID!) { element(id: $id) { name asset { serialNumber } } }";
const FEED =
  "query ($project: ID!, $after: String) { elementChanges(project: $project, first: 1000, after: $after) { nodes { elementId } pageInfo { hasNextPage endCursor } } }";

type Feed = { elementChanges: { nodes: object[]; pageInfo: { hasNextPage: boolean; endCursor: string } } };

const edit = (server: Server, id: string | undefined, value: string) =>
  server.edit([{ id, path: "asset.serialNumber", value }]);

/** Reads the feed to its end, and gives a function that edits one element and times the poll that follows. */
async function pollerOf(server: Server, project: string, ids: string[]): Promise<(round: number) => Promise<number>> {
  let after: string | undefined;
  async function poll(): Promise<Feed["elementChanges"]> {
    const { elementChanges } = await server.ask<Feed>(FEED, { project, after });
    after = elementChanges.pageInfo.endCursor;
    return elementChanges;
  }
  while ((await poll()).pageInfo.hasNextPage);
  return async (round) => {
    await edit(server, ids[round], `Polled ${round}`);
    return timed(async () => checkAgreement("a poll", (await poll()).nodes.length, 1));
  };
}

/** Each differs from round to round, so that no answer is cached. */
const QUERIES: Record<string, (project: string, round: number) => string> = {
  "a page by a range of the edited property": (project, round) =>
    `{ elements(filter: { project: "${project}", properties: [{ name: "Sequence", number: { gte: ${round * 450}, lt: ${round * 450 + 500} } }] }) { totalCount nodes { name property(name: "Sequence") { value } asset { serialNumber } } } }`,
  "a search": (project, round) =>
    `{ elements(filter: { project: "${project}", search: "${1000 + round * 7}" }) { totalCount nodes { name } } }`,
  "a sum of the edited property by class": (project, round) =>
    `{ summary(filter: { project: "${project}", not: { name: { eq: "${round}" } } }, groupBy: [{ field: IFC_CLASS }], measures: [{ property: { name: "Sequence" } }]) { rows { measures { sum } } } }`,
};

export async function editing(bench: Bench): Promise<void> {
  heading("Edits");
  await bench.campus(LARGE);
  const [server, project, plain] = [await bench.server(), "edited", `campus${LARGE}`];
  const importTime = await server.timedLoad(`${project}/model`, campusFile({ elements: LARGE }));
  await server.timedLoad("editedSmall/model", campusFile({ elements: SMALL }));
  const [ids, fewIds] = [await elementIds(bench, `${project}/model`), await elementIds(bench, "editedSmall/model")];

  const [lookup, edited] = await interleaved(
    300,
    (round) => server.ask(LOOKUP, { id: ids[2 * round] }),
    (round) => edit(server, ids[2 * round + 1], `S${round}`).then(() => server.ask(LOOKUP, { id: ids[2 * round + 1] })),
  );
  report("One edit and a lookup of it, among 100,000 elements", ms(edited), `a lookup ${ms(lookup)}`, edited / lookup, {
    atMost: 3,
  });

  const sum = () => server.ask(QUERIES["a sum of the edited property by class"]?.(project, 0) as string);
  const afterEdits: number[] = [];
  const warm = await typical(15, sum);
  for (let round = 0; round < 15; round++)
    afterEdits.push(await edit(server, ids[round], `T${round}`).then(() => timed(sum)));
  report(
    "A cached sum, right after an edit of another value",
    ms(median(afterEdits)),
    `with no edit between ${ms(warm)}`,
    median(afterEdits) / warm,
  );

  const pollers = [await pollerOf(server, "editedSmall", fewIds), await pollerOf(server, project, ids)];
  const polls: number[][] = [[], []];
  for (let round = 0; round < 100; round++)
    for (const [side, poll] of pollers.entries()) polls[side]?.push(await poll(round));
  const [few, many] = polls.map((times) => median(times.slice(50))) as [number, number];
  report("A poll of `elementChanges` after one edit", ms(many), `10,000 elements ${ms(few)}`, many / few, {
    atMost: 2,
  });

  const [{ set = "" } = {}] = await bench.cypher<{ set: string }>(
    "MATCH (set:PropertySet)-->(:Property {name: 'Sequence'}) RETURN set.name AS set LIMIT 1",
  );
  const rows = ids.slice(0, CHANGES / 2).map((id, index) => `${id},N-${index},${(index * 7919) % LARGE}`);
  const sheet = [`id,asset.serialNumber,${set}.Sequence`, ...rows].join("\n");
  let changed = 0;
  const sheetTime = await timed(
    async () => ({ changed } = JSON.parse(await text(await server.send("POST", `/projects/${project}/edits`, sheet)))),
  );
  checkAgreement("the sheet", changed > 0.99 * CHANGES, true);
  report("A sheet of 50,000 changes", ms(sheetTime), `the import ${ms(importTime)}`, sheetTime / importTime, {
    atMost: 1,
  });
  report("Until the graph shows them too", ms(await timed(() => server.settled(project))));

  for (const [what, query] of Object.entries(QUERIES)) {
    const [without, within] = await interleaved(
      20,
      (round) => server.ask(query(plain, round)),
      (round) => server.ask(query(project, round)),
    );
    report(`With those in force, ${what}`, ms(within), `with none ${ms(without)}`, within / without, { atMost: 1.5 });
  }
}
