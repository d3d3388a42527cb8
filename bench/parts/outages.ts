import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { type Bench, campusFile, WORK, withBench } from "../Bench.js";
import { StepWriter } from "../campus/StepWriter.js";
import { checkAgreement, heading, median, ms, report, timed, typical } from "../measure.js";
import { installNetworkX } from "../peers/install.js";
import { PLENUM, type Server } from "../Server.js";
import { LARGE, pick } from "./scale.js";

const ROUNDS = 40;
const PROJECT = "network";
const OUTAGE = `query ($id: ID!) { outage(of: [$id]) { losses { totalCount nodes { element { name } media } } } }`;
const ISOLATION = `query ($id: ID!) {
  element(id: $id) { isolation { close { name } enclosed { totalCount } affected { totalCount nodes { name } } } } }`;
const BY_DEPENDANTS = `{
  elements(filter: { project: "${PROJECT}" }, orderBy: [{ field: DEPENDANTS, descending: true }]) { nodes { name dependants } } }`;

async function loadCampus(bench: Bench): Promise<[Server, (ifcClass: string) => Promise<string[]>]> {
  const server = await bench.serve();
  await server.timedLoad(`${PROJECT}/model`, campusFile({ elements: LARGE, networksOnly: true }));
  const idsOf = async (ifcClass: string) =>
    (await bench.cypher<{ id: string }>(`MATCH (each:${ifcClass}) RETURN each.id AS id ORDER BY id`)).map(
      ({ id }) => id,
    );
  return [server, idsOf];
}

async function warmTime(server: Server, query: string, ids: string[]): Promise<number> {
  const ask = (round: number) => server.ask(query, { id: pick(ids, round) });
  await typical(ROUNDS, ask);
  return typical(ROUNDS, (round) => ask(round + ROUNDS));
}

/** Each time after another element is marked as off, so that all is worked out again. */
async function firstPageTime(server: Server, ids: string[]): Promise<number> {
  const times: number[] = [];
  for (const id of ids.slice(0, 5)) {
    await server.edit([{ id, path: "off", value: true }]);
    await server.settled(PROJECT);
    times.push(await timed(() => server.ask(BY_DEPENDANTS)));
  }
  return median(times);
}

async function onCampus(): Promise<void> {
  let isolation = 0;
  const program = process.env.BENCH_EARLIER ? join(process.env.BENCH_EARLIER, "dist/cli/main.js") : PLENUM;
  await withBench(async (bench) => {
    const [server, idsOf] = await loadCampus(bench);
    isolation = await warmTime(server, ISOLATION, await idsOf("IfcCoil"));
  }, program);
  const beside = `an isolation with its losses${program === PLENUM ? "" : ", in the earlier build,"} ${ms(isolation)}`;
  await withBench(async (bench) => {
    const [server, idsOf] = await loadCampus(bench);
    const [coils, valves, pumps] = await Promise.all([idsOf("IfcCoil"), idsOf("IfcValve"), idsOf("IfcPump")]);
    const outage = await warmTime(server, OUTAGE, valves);
    report("An outage of a valve, among 100,000 elements", ms(outage), beside, outage / isolation, { atMost: 2 });
    for (const [what, query, ids] of [
      ["An outage of a pump", OUTAGE, pumps],
      ["An isolation with its losses", ISOLATION, coils],
    ] as const) {
      const time = await warmTime(server, query, ids);
      report(what, ms(time), "", time / isolation, { atMost: 2 });
    }
    const first = await timed(() => server.ask(BY_DEPENDANTS));
    report("A process's first page by `DEPENDANTS`", ms(first), `an outage ${ms(outage)}`, first / outage, {
      atMost: 30,
    });
    const page = await firstPageTime(server, valves);
    report("The same, after a valve is shut", ms(page), "", page / outage, { atMost: 30 });
  });
}

/** Elements are pairs of a name and a class. Links have no direction. */
interface PublicNetwork {
  elements: [string, string][];
  links: [string, string][];
  sources: string[];
  off: string[];
}

interface PeerAnswers {
  version: string;
  losses: string[][];
  dependants: Record<string, number>;
  outageMs: number;
  dependantsMs: number;
}

/** Gives each element's id. */
function writeAsIfc({ elements, links }: PublicNetwork, path: string): Map<string, string> {
  const file = new StepWriter(path, 1);
  const globalIds = new Map(elements.map(([name]) => [name, file.globalId()]));
  const records = new Map(
    elements.map(([name, ifcClass]) => [
      name,
      file.rooted(ifcClass.toUpperCase(), name, "$,$,$,$,$", globalIds.get(name)),
    ]),
  );
  function portOn(name: string): string {
    const port = file.rooted("IFCDISTRIBUTIONPORT", null, "$,$,$,.SOURCEANDSINK.,$,$");
    file.rooted("IFCRELNESTS", null, `${records.get(name)},(${port})`);
    return port;
  }
  for (const [a, b] of links) file.rooted("IFCRELCONNECTSPORTS", null, `${portOn(a)},${portOn(b)},$`);
  file.close();
  return new Map([...globalIds].map(([name, globalId]) => [name, `${PROJECT}/model/${globalId}`]));
}

async function besideNetworkX(bench: Bench, path: string): Promise<void> {
  const network: PublicNetwork = JSON.parse(String(gunzipSync(readFileSync(path))));
  const [server, ifc, label] = [await bench.serve(), join(WORK, "network.ifc"), basename(path, ".json.gz")];
  const ids = writeAsIfc(network, ifc);
  await server.timedLoad(`${PROJECT}/model`, ifc);
  if (network.off.length)
    await server.edit(network.off.map((name) => ({ id: ids.get(name), path: "off", value: true })));
  const pipes = network.elements.filter(([, ifcClass]) => ifcClass.endsWith("Segment")).map(([name]) => name);
  const asked = Array.from({ length: 200 }, (_, round) => pick(pipes, round));
  const script = fileURLToPath(new URL("../peers/outagesByNetworkX.py", import.meta.url));
  const peer: PeerAnswers = JSON.parse(execFileSync(installNetworkX(), [script, path, ...asked], { encoding: "utf8" }));

  type Losses = { outage: { losses: { nodes: { element: { name: string } }[] } } };
  const outage = (round: number) =>
    server.ask<Losses>(
      "query ($id: ID!) { outage(of: [$id]) { losses(filter: { consumer: true }, first: 1000) { nodes { element { name } } } } }",
      { id: ids.get(asked[round % asked.length] as string) },
    );
  for (const [round, name] of asked.entries()) {
    const lost = (await outage(round)).outage.losses.nodes.map(({ element }) => element.name);
    checkAgreement(`the outage of ${name}`, lost.sort(), peer.losses[round]);
  }
  const time = await typical(asked.length, outage);
  report(
    `An outage in ${label}, over HTTP`,
    ms(time),
    `NetworkX ${peer.version}, in its process, ${ms(peer.outageMs)}`,
    time / peer.outageMs,
  );

  const { elements } = await server.ask<{ elements: { nodes: { name: string; dependants: number }[] } }>(BY_DEPENDANTS);
  const counts = elements.nodes.map(({ dependants }) => dependants);
  checkAgreement(
    "the dependants",
    counts,
    elements.nodes.map(({ name }) => peer.dependants[name]),
  );
  checkAgreement(
    "the most dependants",
    counts,
    Object.values(peer.dependants)
      .sort((a, b) => b - a)
      .slice(0, counts.length),
  );
  const page = await firstPageTime(
    server,
    asked.map((name) => ids.get(name) as string),
  );
  report(
    "Its first page by `DEPENDANTS`",
    ms(page),
    `NetworkX's dominators ${ms(peer.dependantsMs)}`,
    page / peer.dependantsMs,
  );
}

/** Each file is a gzipped JSON of a `PublicNetwork`. */
export async function outages(files: string[]): Promise<void> {
  heading("Outages");
  await onCampus();
  for (const path of files) await withBench((bench) => besideNetworkX(bench, path));
}
