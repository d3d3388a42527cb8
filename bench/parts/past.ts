import { campusFile, withBench } from "../Bench.js";
import { checkAgreement, heading, ms, report, timed } from "../measure.js";
import { elementIds } from "../questions/Campus.js";
import { interleaved, pick, SMALL } from "./scale.js";

const [REISSUES, EDITS, EDITS_AT_ONCE] = [50, 100_000, 20];

export const past = () =>
  withBench(async (bench) => {
    heading("An early moment, after 50 re-issues and 100,000 edits of 10,000 elements");
    const [server, project] = [await bench.server(), `campus${SMALL}`];
    await bench.campus(SMALL);
    const ids = await elementIds(bench, `${project}/model`);
    const questions: Record<string, (round: number) => string> = {
      "A lookup": (round) =>
        `{ element(id: "${pick(ids, round)}") { name asset { serialNumber } storey { name } property(name: "RatedPower") { value } } }`,
      "A filtered page": (round) =>
        `{ elements(filter: { project: "${project}", properties: [{ name: "Sequence", number: { gte: ${round}, lt: ${round + 200} } }] }) { nodes { name asset { serialNumber } storey { name } } } }`,
      "A sum": (round) =>
        `{ summary(filter: { project: "${project}", properties: [{ name: "Sequence", number: { gte: ${round} } }] }, groupBy: [{ field: IFC_CLASS }], measures: [{ property: { name: "RatedPower" } }]) { rows { keys measures { sum } } } }`,
    };
    const answers = (asOf?: string) =>
      Promise.all(Object.values(questions).map((question) => server.ask(question(0), {}, asOf)));
    const [early, earlyAnswers] = [new Date().toISOString(), await answers()];

    let edits = 0;
    const nextEdit = () => ({ id: pick(ids, edits), path: "asset.serialNumber", value: `S-${edits++}` });
    for (let issue = 1; issue <= REISSUES; issue++) {
      await server.load(`${project}/model`, campusFile({ elements: SMALL, changeEvery: 100 + (issue % 3) }));
      while (edits < (EDITS * issue) / REISSUES) await server.edit(Array.from({ length: EDITS_AT_ONCE }, nextEdit));
    }
    await server.settled(project);

    const fresh = await bench.serve();
    report(
      "A new process's first lookup at that moment",
      ms(await timed(() => fresh.ask(questions["A lookup"]?.(0) ?? "", {}, early))),
    );
    checkAgreement("the early answers", await answers(early), earlyAnswers);
    for (const [what, question] of Object.entries(questions)) {
      const [then, now] = await interleaved(
        100,
        (round) => fresh.ask(question(round), {}, early),
        (round) => fresh.ask(question(round)),
      );
      report(what, ms(then), `without \`asOf\` ${ms(now)}`, then / now, { atMost: 2 });
    }
  });
