import { expect } from "vitest";
import { guid } from "./ifc.js";

const SUBJECT = `riverside/hvac/${guid("CT-1")}`;
const BATCH = 7;

/** Sends readings and edits without a pause, and remembers which were acknowledged. */
export class Feeders {
  /** The codes of the errors that came back. */
  readonly refusals = new Set();
  private readonly readings = [];
  private lastEdit = 0;
  private sent = 0;
  private running;

  /** Resolves once an edit has been acknowledged. */
  async start(server) {
    const state = { isOn: true };
    const repeat = async (send) => {
      while (state.isOn) await send().catch(() => {});
    };
    const before = this.lastEdit;
    this.running = {
      state,
      done: Promise.all([repeat(() => this.addReadings(server)), repeat(() => this.edit(server))]),
    };
    await expect.poll(() => this.lastEdit, { timeout: 60_000 }).toBeGreaterThan(before);
  }

  async stop() {
    this.running.state.isOn = false;
    await this.running.done;
  }

  private async isAcknowledged(server, query, variables) {
    const { data, errors } = await server.request(query, variables);
    for (const { extensions } of errors ?? []) this.refusals.add(extensions.code);
    return !errors && !Object.values(data)[0].userErrors.length;
  }

  private async addReadings(server) {
    const batch = Array.from({ length: BATCH }, () => ++this.sent);
    const readings = batch.map((value) => ({ time: new Date(value * 60_000).toISOString(), value }));
    const series = ["A", "B"].map((name) => ({ subject: SUBJECT, set: "Fed", name, readings }));
    const query = "mutation ($series: [SeriesInput!]!) { readingsAdd(series: $series) { userErrors { code } } }";
    if (await this.isAcknowledged(server, query, { series })) this.readings.push(...batch);
  }

  private async edit(server) {
    const number = ++this.sent;
    const edits = ["Description", "Fed.Mark"].map((path) => ({ id: SUBJECT, path, value: String(number) }));
    const query = "mutation ($edits: [EntityEditInput!]!) { entitiesEdit(edits: $edits) { userErrors { code } } }";
    if (await this.isAcknowledged(server, query, { edits })) this.lastEdit = number;
  }

  private async storedReadings(server, name) {
    const values = [];
    for (let after = null; ; ) {
      const page = `readings(first: 10000, after: ${JSON.stringify(after)}) { nodes { value } pageInfo { hasNextPage endCursor } }`;
      const { element } = await server.ask(
        `{ element(id: "${SUBJECT}") { series(set: "Fed", name: "${name}") { ${page} } } }`,
      );
      const { nodes = [], pageInfo } = element.series[0]?.readings ?? {};
      values.push(...nodes.map(({ value }) => value));
      if (!pageInfo?.hasNextPage) return values;
      after = pageInfo.endCursor;
    }
  }

  /** All that was acknowledged is there, and no batch is there in part. */
  async check(server) {
    const [a, b] = [await this.storedReadings(server, "A"), await this.storedReadings(server, "B")];
    const stored = new Set(a);
    expect([a.length % BATCH, b, this.readings.filter((value) => !stored.has(value))]).toEqual([0, a, []]);
    const { entity } = await server.ask(
      `{ entity(id: "${SUBJECT}") { description property(name: "Mark", set: "Fed") { value } } }`,
    );
    expect(entity.property.value).toBe(entity.description);
    expect(Number(entity.description)).toBeGreaterThanOrEqual(this.lastEdit);
  }
}
