import { setTimeout as sleep } from "node:timers/promises";
import { projectOf } from "../identity/index.js";
import type { Client } from "./Client.js";
import { counted, say, showProgress } from "./terminal.js";

const SETTLING = "query ($id: ID!) { project(id: $id) { settling { progress failure } } }";
const FINDINGS = `query ($id: ID!) { model(id: $id) { current {
  findings(codes: [BODY_FAILED, GEOMETRY_FAILED, FAR_FROM_PROJECT], first: 3) { totalCount nodes { message } }
} } }`;

type SettlingAnswer = { project: { settling: { progress: number; failure: string | null } | null } | null };
type FindingsAnswer = { model: { current: { findings: { totalCount: number; nodes: { message: string }[] } } } | null };

/** Gives why it stopped waiting, unless the project is settled. */
export async function failureOfSettling(client: Client, id: string): Promise<string | undefined> {
  const start = Date.now();
  for (let wait = 30; ; wait = Math.min(wait * 1.3, 500)) {
    const settling = (await client.ask<SettlingAnswer>(SETTLING, { id })).project?.settling;
    if (!settling) return undefined;
    // At first, a failure may be that of a try before this import.
    if (settling.failure && Date.now() - start > 3000) return settling.failure;
    showProgress(`${id}: geometry and rooms`, settling.progress);
    await sleep(wait);
  }
}

/** Waits for the geometry and the rooms of some models of one project, and tells what went wrong with them. */
export async function awaitSettling(client: Client, modelIds: string[]): Promise<void> {
  if (!modelIds[0]) return;
  const project = projectOf(modelIds[0]);
  const failure = await failureOfSettling(client, project).finally(() => showProgress("", null));
  if (failure) say(`The files are imported, but the rooms of ${project} could not be worked out yet. ${failure}`);
  for (const id of modelIds) {
    const { totalCount = 0, nodes = [] } =
      (await client.ask<FindingsAnswer>(FINDINGS, { id })).model?.current.findings ?? {};
    for (const { message } of nodes) say(`${id}: ${message}`);
    if (totalCount > nodes.length)
      say(`${id}: and ${counted(totalCount - nodes.length, "more finding")} on its geometry.`);
  }
}
