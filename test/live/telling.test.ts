import { once } from "node:events";
import { createServer, request } from "node:http";
import { createGatewayRuntime } from "@graphql-hive/gateway-runtime";
import { createClient as sseClient } from "graphql-sse";
import { createClient as wsClient } from "graphql-ws";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import WebSocket from "ws";
import { compose } from "../../examples/supergraph/gateway.js";
import { readSettings } from "../../src/base/settings.js";
import { WebhookSender } from "../../src/live/WebhookSender.js";
import { createToken, revokeToken } from "../../src/store/tokens.js";
import { plenum } from "../support/command.js";
import { sample } from "../support/ifc.js";
import { envOf } from "../support/neo4j.js";
import { clientOf, startServer, withServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

// Webhooks and tokens hold for a whole store, so these tests have one of their own, and run in order.
let neo4j;
let server;
let writer;
beforeAll(async () => {
  neo4j = await borrowEmptyStore();
  server = await startServer({ connection: neo4j.connection, prefix: "Bim" });
  writer = await startServer({ connection: neo4j.connection });
});
afterAll(async () => {
  await Promise.all([server?.stop(), writer?.stop()]);
  await neo4j?.stop();
});

const PATIENCE = { timeout: 30_000, interval: 25 };
const CLIENTS = {
  "graphql-ws": (url, token?) =>
    wsClient({
      url: url.replace("http", "ws"),
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      connectionParams: { authorization: token && `Bearer ${token}` },
    }),
  "graphql-sse": (url, token?) =>
    sseClient({ url, retryAttempts: 0, headers: token ? { authorization: `Bearer ${token}` } : {} }),
};

/** Gives what comes, and "end" at the end. */
function listen(client, query) {
  const heard = [];
  client.subscribe(
    { query },
    {
      next: (answer) => heard.push(answer),
      error: (error) => heard.push({ failed: error }),
      complete: () => heard.push("end"),
    },
  );
  onTestFinished(() => client.dispose());
  return heard;
}
const subscribers = (count, on = server) => expect.poll(() => on.services.hub.size, PATIENCE).toBe(count);
const changes = (project, field = "seriesChanged") =>
  `subscription { ${field}(filter: { project: "${project}", classes: ["IfcPump"] }, name: "draw") { subject { name } latest { value } } }`;
const values = (heard) =>
  heard.map(({ data }) => Object.values(data)[0]).map(({ subject, latest }) => `${subject.name} ${latest.value}`);

describe.each(Object.entries(CLIENTS))("with %s", (_, connect) => {
  const url = () => `${server.url}/graphql`;

  it("a subscriber hears of matching series that another process feeds, and leaves nothing behind", async () => {
    const site = await server.site();
    const client = connect(url());
    const heard = listen(client, changes(site.project));
    await subscribers(1);
    await writer.sendLines(site.project, "m,subject=CT-1 Draw=1\nm,subject=P-CW Other=2,Draw=3");
    await expect.poll(() => values(heard), PATIENCE).toEqual(["P-CW 3"]);
    await writer.sendTrend(site.project, "Time,P-CHW.Draw\n2026-07-01,4");
    await expect.poll(() => values(heard), PATIENCE).toEqual(["P-CW 3", "P-CHW 4"]);
    await client.dispose();
    await subscribers(0);
  });

  it("events come in order, first those that were missed", async () => {
    const site = await server.site();
    const { events } = await server.ask(`{ events(project: "${site.project}") { pageInfo { endCursor } } }`);
    await writer.load(`${site.project}/a`, sample("electrical"));
    const heard = listen(
      connect(url()),
      `subscription { event(project: "${site.project}", after: "${events.pageInfo.endCursor}") { cursor node { kind modelId } } }`,
    );
    await subscribers(1);
    await writer.mutate(`modelDelete(id: "${site.project}/a")`);
    await expect.poll(() => heard.length, PATIENCE).toBe(2);
    const listed = await server.ask(
      `{ events(project: "${site.project}") { edges { cursor node { kind modelId } } } }`,
    );
    expect(heard.map(({ data }) => data.event)).toEqual(listed.events.edges.slice(1));
  });

  it("a mistake is named as in a query, and a query is answered", async () => {
    const wrong = listen(connect(url()), 'subscription { seriesChanged(filter: { classes: ["IfcPumpp"] }) { name } }');
    const plain = listen(connect(url()), "{ __typename }");
    await expect
      .poll(() => [wrong, plain], PATIENCE)
      .toMatchObject([
        [
          {
            errors: [
              { message: expect.stringContaining("Did you mean IfcPump"), extensions: { code: "BAD_USER_INPUT" } },
            ],
          },
          "end",
        ],
        [{ data: { __typename: "Query" } }, "end"],
      ]);
    await subscribers(0);
  });
});

it.each(["http", "ws"])("a subscription goes through Hive Gateway, which reaches Plenum by %s", async (kind) => {
  const site = await server.site();
  const gateway = createGatewayRuntime({
    supergraph: await compose({ plenum: `${server.url}/subgraph` }),
    logging: false,
    transportEntries: kind === "ws" ? { "*.http": { options: { subscriptions: { kind: "ws" } } } } : {},
  });
  const client = sseClient({ url: "http://127.0.0.1/graphql", fetchFn: gateway.fetch, retryAttempts: 0 });
  onTestFinished(() => gateway.dispose());
  const heard = listen(client, changes(site.project, "bimSeriesChanged"));
  await subscribers(1);
  await writer.sendLines(site.project, "m,subject=P-CW Draw=3");
  await expect.poll(() => values(heard), PATIENCE).toEqual(["P-CW 3"]);
});

it("a request that offers to upgrade to HTTP/2, or accepts a stream beside JSON, is answered as ever", async () => {
  for (const headers of [
    { connection: "Upgrade", upgrade: "h2c" },
    { accept: "application/json, text/event-stream" },
  ]) {
    const [response] = await once(
      request(`${server.url}/graphql?query={__typename}`, { headers, agent: false }).end(),
      "response",
    );
    expect([response.resume().statusCode, response.headers["content-type"]]).toEqual([
      200,
      expect.stringContaining("json"),
    ]);
  }
  const [error] = await once(
    new WebSocket(`${server.url.replace("http", "ws")}/graphql`, "graphql-transport-ws", {
      origin: "https://evil.example",
    }),
    "error",
  );
  expect(error.message).toContain("403");
  expect(await server.refusal("subscription { event { cursor } }")).toContain("needs a stream");
});

it("subscribers have a limit, and one that the shared news has passed by gets every series' newest state", () =>
  withServer(
    { connection: neo4j.connection, env: { PLENUM_MAX_SUBSCRIBERS: "1", PLENUM_MAX_QUEUED_MESSAGES: "1" } },
    async (limited) => {
      const site = await limited.site();
      const heard = listen(CLIENTS["graphql-sse"](`${limited.url}/graphql`), changes(site.project));
      await subscribers(1, limited);
      const refused = listen(CLIENTS["graphql-sse"](`${limited.url}/graphql`), changes(site.project));
      await expect.poll(() => refused[0]?.errors[0].message, PATIENCE).toContain("PLENUM_MAX_SUBSCRIBERS");
      await writer.sendLines(site.project, "m,subject=P-CW Draw=1 1\nm,subject=P-CW Draw=2 2\nm,subject=P-CHW Draw=3");
      await expect.poll(() => values(heard).sort(), PATIENCE).toEqual(["P-CHW 3", "P-CW 2"]);
    },
  ));

it("a subscriber that reads nothing holds up no other, and then gets the newest state and no queue", async () => {
  const site = await server.site();
  const filler = Array.from({ length: 20 }, (_, i) => `f${i}: subject { description }`).join(" ");
  await server.edit([site.id("P-CW"), "Description", "x".repeat(30_000)]);
  const query = changes(site.project).replace("latest", `${filler} latest`);
  const [slow] = await once(
    request(`${server.url}/graphql?query=${encodeURIComponent(query)}`, {
      headers: { accept: "text/event-stream" },
    }).end(),
    "response",
  );
  onTestFinished(() => void slow.on("error", () => {}).destroy());
  const heard = listen(CLIENTS["graphql-ws"](`${server.url}/graphql`), changes(site.project));
  await subscribers(2);
  for (let value = 1; value <= 24; value++) {
    await writer.sendLines(site.project, `m,subject=P-CW Draw=${value} ${value}`);
    await expect.poll(() => values(heard).at(-1), PATIENCE).toBe(`P-CW ${value}`);
  }
  let text = "";
  slow.on("data", (chunk) => {
    text += chunk;
  });
  await expect.poll(() => text.includes('"value":24'), PATIENCE).toBe(true);
  expect(text.match(/event: next/g).length).toBeLessThan(24);
});

it("webhooks are signed, in order, retried across a restart, sent by one process, and follow no redirect", async () => {
  const [taken, answers] = [[], [500, 302]];
  const receiver = createServer(async (incoming, response) => {
    const body = Buffer.concat(await incoming.toArray()).toString();
    if (incoming.url === "/dead") return;
    taken.push({ url: incoming.url, body, headers: incoming.headers });
    response.writeHead(answers.shift() ?? 204, { location: "/elsewhere" }).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  onTestFinished(() => receiver.close().closeAllConnections());
  const run = (...args) => plenum(["webhook", ...args], envOf(neo4j.connection));
  const add = async (path) =>
    JSON.parse(
      (await run("add", `http://127.0.0.1:${receiver.address().port}${path}`, "--project", "hooked", "--json")).stdout,
    );
  const [dead, { id, secret }] = [await add("/dead"), await add("/hook")];
  const startWebhookSender = () => new WebhookSender(neo4j.connection, readSettings({}), () => {});
  const first = startWebhookSender();
  await server.site(["electrical"]);
  await server.site(["hvac", "electrical"], "hooked");
  await server.mutate('modelDelete(id: "hooked/hvac")');
  await expect.poll(() => taken.length, PATIENCE).toBeGreaterThan(0);
  await first.close();

  const senders = [startWebhookSender(), startWebhookSender()];
  await expect.poll(() => taken.length, PATIENCE).toBe(5);
  await expect
    .poll(async () => JSON.parse((await run("list", "--json")).stdout).find((each) => each.id === id).state, PATIENCE)
    .toBe("ok");
  await Promise.all(senders.map((sender) => sender.close()));
  const told = taken
    .map(({ url, body, headers }) => [url, new Webhook(secret).verify(body, headers)])
    .map(([url, { type, data }]) => `${url} ${type} ${data.modelId}`);
  expect(told).toEqual([
    ...Array(3).fill("/hook model.revised hooked/hvac"),
    "/hook model.revised hooked/electrical",
    "/hook model.deleted hooked/hvac",
  ]);
  expect(new Set(taken.map(({ headers }) => headers["webhook-id"])).size).toBe(3);
  expect([(await run("remove", dead.id)).code, (await run("remove", dead.id)).code]).toEqual([0, 1]);
});

it.each(Object.entries(CLIENTS))(
  "with %s, a token hears only of its projects, and revoking it ends the stream",
  async (_, connect) => {
    const [{ secret: all }, { token, secret }] = [
      await createToken(server.database, "", { write: true }),
      await createToken(server.database, "", { write: false, projects: ["mine"] }),
    ];
    const admin = clientOf(writer.url, all);
    for (const project of ["mine", "theirs"]) await admin.put(`${project}/hvac`, sample("hvac"));
    const query = "subscription { seriesChanged(filter: {}) { id } }";
    const [heard, stranger] = [
      listen(connect(`${server.url}/graphql`, secret), query),
      listen(connect(`${server.url}/graphql`), query),
    ];
    await subscribers(1);
    for (const project of ["theirs", "mine"])
      await clientOf(writer.url).sendLines(project, "m,subject=P-CW a=1", "", { authorization: `Token ${all}` });
    await expect.poll(() => heard.length, PATIENCE).toBe(1);
    await revokeToken(writer.database, token.id);
    await expect
      .poll(() => [heard, stranger], PATIENCE)
      .toMatchObject([
        [
          { data: { seriesChanged: { id: expect.stringMatching(/^mine\//) } } },
          { errors: [{ extensions: { code: "UNAUTHENTICATED" } }] },
          "end",
        ],
        [{ failed: expect.anything() }],
      ]);
  },
);
