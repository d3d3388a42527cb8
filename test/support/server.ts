import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pino } from "pino";
import { afterAll, beforeAll, expect } from "vitest";
import { Sessions } from "../../src/access/Sessions.js";
import { createServices, stopServices } from "../../src/access/services.js";
import { readSettings } from "../../src/base/settings.js";
import { createServer } from "../../src/http/createServer.js";
import { Database } from "../../src/store/Database.js";
import { migrate } from "../../src/store/migrate.js";
import { guid, pathOf, sample } from "./ifc.js";
import { workersStore } from "./stores.js";

export const newProject = () => `t-${randomUUID().slice(0, 8)}`;
export const names = (list) => (list.nodes ?? list).map(({ name }) => name).sort();

/** Talks to a server from outside. */
export function clientOf(url, token?) {
  const send = (path, init = {}) =>
    fetch(url + path, { ...init, headers: { ...(token && { authorization: `Bearer ${token}` }), ...init.headers } });
  const request = async (query, variables?) =>
    (
      await send("/graphql", {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ query, variables }),
      })
    ).json();
  async function put(modelId, file, headers = {}) {
    const response = await send(`/projects/${modelId.replace("/", "/models/")}`, {
      method: "PUT",
      headers,
      body: Buffer.isBuffer(file) ? file : String(file),
    });
    return { status: response.status, body: await response.json() };
  }
  async function ask(query, variables?) {
    const { data, errors } = await request(query, variables);
    if (errors) throw new Error(errors[0].message);
    return data;
  }
  async function load(modelId, file) {
    const { status, body } = await put(modelId, file);
    if (status !== 201) throw new Error(`${status}: ${JSON.stringify(body)}`);
  }
  return {
    url,
    send,
    request,
    put,
    ask,
    load,
    async settled(project) {
      while (!(await ask(`{ project(id: "${project}") { settled } }`)).project.settled) await sleep(50);
    },
    /** Runs one mutation, and gives its payload. */
    mutate: async (call, fields = "") =>
      Object.values(await ask(`mutation { ${call} { ${fields} userErrors { code field } } }`))[0],
    /** Each edit is [id, path, value, more]. Gives the payload. */
    async tryEdits(edits, { note, dryRun = false } = {}) {
      const query = `mutation ($edits: [EntityEditInput!]!, $note: String, $dryRun: Boolean!) {
        entitiesEdit(edits: $edits, note: $note, dryRun: $dryRun) { edits { path value state } userErrors { code field message } } }`;
      const inputs = edits.map(([id, path, value, more]) => ({ id, path, value, ...more }));
      return (await ask(query, { edits: inputs, note, dryRun })).entitiesEdit;
    },
    async edit(...edits) {
      expect((await this.tryEdits(edits)).userErrors).toEqual([]);
    },
    async sendSheet(project, body, parameters = "") {
      const response = await send(`/projects/${project}/edits?${parameters}`, { method: "POST", body });
      return { status: response.status, ...(await response.json()) };
    },
    async sendLines(project, body, parameters = "precision=s", headers = {}) {
      const response = await send(`/api/v2/write?bucket=${project}&${parameters}`, { method: "POST", body, headers });
      return { status: response.status, ...(response.status !== 204 && (await response.json())) };
    },
    async sendTrend(project, body, parameters = "") {
      const response = await send(`/projects/${project}/readings?${parameters}`, { method: "POST", body });
      return { status: response.status, ...(await response.json()) };
    },
    /** The message of a request that must be refused as the caller's mistake. */
    async refusal(query, variables?) {
      const { errors } = await request(query, variables);
      expect(errors?.[0].extensions.code).toBe("BAD_USER_INPUT");
      return errors[0].message;
    },
    /** Loads the sample as a first start does, and waits until it is settled. */
    async riverside(project = newProject()) {
      const file = (name) => readFileSync(pathOf(`examples/riverside/${name}`));
      await send(`/projects/${project}/requirements/handover`, { method: "PUT", body: file("handover.ids") });
      for (const name of ["architecture", "electrical", "hvac"]) await load(`${project}/${name}`, file(`${name}.ifc`));
      expect((await this.sendTrend(project, file("readings.csv"))).status).toBe(200);
      await this.settled(project);
      return this.site([], project);
    },
    /** Loads files, by their models' names, into a new project, and waits until it is settled. */
    async settledSite(files) {
      const site = await this.site([]);
      for (const [name, file] of Object.entries(files)) await load(`${site.project}/${name}`, file);
      await this.settled(site.project);
      return site;
    },
    /** Loads fixtures into a new project, and gives short ways to ask about it. */
    async site(models = ["hvac"], project = newProject()) {
      for (const model of models) await load(`${project}/${model}`, sample(model));
      const id = (name, model = "hvac") => `${project}/${model}/${guid(name)}`;
      const entity = async (name, type, fields, model?) =>
        (await ask(`{ entity(id: "${id(name, model)}") { ... on ${type} { ${fields} } } }`)).entity;
      return {
        project,
        id,
        entity,
        element: (name, fields, model?) => entity(name, "Element", fields, model),
        model: async (fields, model = "hvac") =>
          (await ask(`{ model(id: "${project}/${model}") { ${fields} } }`)).model,
        find: async (filter, list = "elements") =>
          names(
            (
              await ask(`query ($filter: EntityFilter) { ${list}(filter: $filter, first: 1000) { nodes { name } } }`, {
                filter: { project, ...filter },
              })
            )[list],
          ),
      };
    },
  };
}

/** Plenum in this process, on the worker's Neo4j unless another is given. */
export async function startServer({ env = {}, connection = workersStore().connection, ...options } = {}) {
  const logs = [];
  const database = new Database(connection);
  await migrate(database);
  const services = createServices(
    database,
    readSettings(env),
    pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
  );
  const release = () => services.importer.close().then(() => stopServices(services));
  const app = await createServer(new Sessions(services), { host: "127.0.0.1", ...options }).catch(async (error) => {
    await release();
    throw error;
  });
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  return { ...clientOf(url), services, database, logs, stop: () => app.close().then(release) };
}

/** A server for all tests of a file; its members are there once the tests run. */
export function useServer(options = {}) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startServer(options)));
  afterAll(() => server.stop?.());
  return server;
}

export async function withServer(options, work) {
  const server = await startServer(options);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}
