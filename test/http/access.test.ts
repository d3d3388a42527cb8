import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { Sessions } from "../../src/access/Sessions.js";
import { buildSchema } from "../../src/api/buildSchema.js";
import { entityKeyOf } from "../../src/base/keys.js";
import { createToken } from "../../src/store/tokens.js";
import { plenum } from "../support/command.js";
import { house } from "../support/house.js";
import { guid, pathOf, sample } from "../support/ifc.js";
import { envOf } from "../support/neo4j.js";
import { clientOf, startServer, withServer } from "../support/server.js";
import { borrowEmptyStore } from "../support/stores.js";

// A token guards a whole store, so these tests have one of their own, and run in order.
let neo4j;
let server;
let secret;
let jobId;
beforeAll(async () => {
  neo4j = await borrowEmptyStore();
  server = await startServer({
    connection: neo4j.connection,
    prefix: "Bim",
    env: { PLENUM_CORS_ORIGINS: "https://dashboard.example" },
  });
  secret = await server.site(["hvac", "architecture"], "secret");
  await server.load("secret/house", house());
  ({ jobId } = (await server.put("secret/electrical", sample("electrical"), { prefer: "respond-async" })).body);
  await server.services.importer.queue.idle();
  await server.ask(
    `mutation { flowLinkAdd(from: "${secret.id("CT-1")}", to: "${secret.id("CT-2")}") { link { inFile } } }`,
  );
  await server.edit([secret.id("CT-1"), "Description", "Edited"]);
  await server.sendLines("secret", "S,subject=CT-1 N=1\nbacnet sump=2");
  await server.settled("secret");
});
afterAll(async () => {
  await server?.stop();
  await neo4j?.stop();
});

const QUERY = "/graphql?query={__typename}";
const answerTo = async (headers, path = QUERY) =>
  (await once(request(server.url + path, { headers }).end(), "response"))[0].resume();

describe("with no token made", () => {
  it("loopback is open, but not to a foreign Host or Origin", async () => {
    const statuses = [
      {},
      { origin: server.url },
      { host: "localhost:1" },
      { host: "rebound.example" },
      { host: "127.0.0.1.example" },
      { origin: "https://evil.example" },
      { origin: "null" },
      { origin: "http://127.0.0.1:1" },
    ];
    expect(
      (await Promise.all(statuses.map((headers) => answerTo(headers)))).map(({ statusCode }) => statusCode),
    ).toEqual([200, 200, 200, 403, 403, 403, 403, 403]);
  });

  it("CORS is an allow-list", async () => {
    const allowed = async (origin) => (await answerTo({ origin })).headers["access-control-allow-origin"];
    expect([await allowed("https://dashboard.example"), await allowed("https://evil.example")]).toEqual([
      "https://dashboard.example",
      undefined,
    ]);
  });

  // The test helper listens on loopback whatever `host` says.
  it("it does not start on another address, unless told to", async () => {
    await expect(startServer({ connection: neo4j.connection, host: "0.0.0.0" })).rejects.toThrow("--allow-anonymous");
    await withServer({ connection: neo4j.connection, host: "0.0.0.0", allowAnonymous: true }, async ({ ask }) =>
      expect(await ask("{ __typename }")).toBeTruthy(),
    );
  });

  it("a JWT is checked against keys, issuer and audience, and carries rights", async () => {
    const [{ publicKey, privateKey }, stranger] = [await generateKeyPair("ES256"), await generateKeyPair("ES256")];
    const keys = JSON.stringify({ keys: [await exportJWK(publicKey)] });
    const jwks = createServer((_, response) => response.end(keys)).listen(0, "127.0.0.1");
    await once(jwks, "listening");
    onTestFinished(() => void jwks.close());
    const env = {
      PLENUM_JWT_JWKS_URL: `http://127.0.0.1:${jwks.address().port}`,
      PLENUM_JWT_ISSUER: "issuer",
      PLENUM_JWT_AUDIENCE: "plenum",
    };
    await withServer({ connection: neo4j.connection, env }, async ({ url, logs }) => {
      const bearer = async (claims, key = privateKey) =>
        clientOf(
          url,
          await new SignJWT({
            iss: "issuer",
            aud: "plenum",
            exp: Date.now() / 1000 + 60,
            scope: "openid plenum:read",
            ...claims,
          })
            .setProtectedHeader({ alg: "ES256" })
            .sign(key),
        );
      const statusOf = async (...args) => (await (await bearer(...args)).send(QUERY)).status;
      expect([
        await statusOf({}),
        await statusOf({ iss: "x" }),
        await statusOf({ aud: "x" }),
        await statusOf({ exp: 1 }),
        await statusOf({}, stranger.privateKey),
        await statusOf({ scope: "openid" }),
      ]).toEqual([200, 401, 401, 401, 401, 403]);
      const projects = async (claims) =>
        (await (await bearer(claims)).ask("{ projects { totalCount } }")).projects.totalCount;
      expect([
        await projects({}),
        await projects({ plenum_projects: ["other"] }),
        await projects({ plenum_projects: null }),
      ]).toEqual([1, 0, 0]);
      expect((await (await bearer({})).put("a/b", "")).status).toBe(403);
      const now = Date.now() / 1000;
      expect([await statusOf({ exp: now - 20, nbf: now + 20 }), await statusOf({ exp: now - 120 })]).toEqual([
        200, 401,
      ]);
      expect(logs.filter(({ msg }) => msg.includes("Set PLENUM_JWT_PROJECTS_CLAIM"))).toHaveLength(1);
    });
  });
});

describe("once a token exists", () => {
  let outsider;
  beforeAll(async () => {
    const sessions = new Sessions(server.services);
    const { writer } = sessions.open(await sessions.snapshot(), { write: true });
    await writer.addRequirements("secret", "handover", readFileSync(pathOf("examples/riverside/handover.ids")));
    outsider = clientOf(
      server.url,
      (await createToken(server.database, "outsider", { write: true, projects: ["other"] })).secret,
    );
  });
  const PATHS = [
    "/projects/secret/models/hvac/source",
    "/projects/secret/elements.csv",
    "/projects/secret/elements.xlsx",
    "/projects/secret/locations.csv",
    "/projects/secret/locations.xlsx",
    "/projects/secret/cobie.xlsx",
    "/projects/secret/requirements.xlsx",
    "/projects/secret/requirements/handover",
    "/projects/secret/register.xlsx",
    "/projects/secret/points.csv",
    "/projects/secret/models/hvac/edited.ifc",
    "/projects/secret/models/hvac/unwritten.json",
    `/projects/secret/plan.svg?storey=secret/hvac/${guid("hvac Roof")}`,
    `/projects/secret/plan.geojson?storey=secret/hvac/${guid("hvac Roof")}`,
    "/projects/secret/models/house/geometry.glb",
  ];

  it("every route but health, ready and the explorer needs one", async () => {
    for (const path of [...PATHS, QUERY, "/subgraph?query={__typename}", "/metrics"])
      expect([path, (await server.send(path)).status]).toEqual([path, 401]);
    expect([
      (await server.put("a/b", "")).status,
      (await clientOf(server.url, "plenum_guess").send(QUERY)).status,
    ]).toEqual([401, 401]);
    for (const path of ["/health", "/ready", "/"])
      expect([path, (await server.send(path)).status]).toEqual([path, 200]);
  });

  it("the download cookie opens a project's files to its token, and nothing else", async () => {
    const { secret: token } = await createToken(server.database, "browser", { write: true });
    const statusOf = async (path, method = "GET", value = token) =>
      (await server.send(path, { method, headers: { cookie: `a=b; plenum-download=${value}` } })).status;
    expect([
      await statusOf(PATHS[1]),
      await statusOf(PATHS[1], "GET", "plenum_guess"),
      await statusOf(QUERY),
      await statusOf("/projects/secret/requirements/handover", "DELETE"),
    ]).toEqual([200, 401, 401, 401]);
  });

  it("only a token that may write to a project changes its requirements", async () => {
    const reader = clientOf(server.url, (await createToken(server.database, "reader", { write: false })).secret);
    for (const client of [outsider, reader])
      for (const method of ["PUT", "DELETE"])
        expect((await client.send("/projects/secret/requirements/handover", { method })).status).toBe(403);
  });

  it("its reader refuses another project's nodes, even by their keys", async () => {
    const sessions = new Sessions(server.services);
    const snapshot = await sessions.snapshot();
    const { reader } = sessions.open(snapshot, { write: true, projects: ["other"] });
    const revision = snapshot.current.get("secret/hvac");
    for (const read of [
      () => reader.entity(entityKeyOf(revision.key, 0)),
      () => reader.columns.tablesOf(revision),
      () => reader.fileData(revision, "library"),
      () => reader.reads.source(revision),
      () => reader.reads.records(["secret/any"]),
      () => reader.reads.addedSeries(secret.id("CT-1")),
      () => reader.reads.log("secret"),
      () => reader.reads.blocks([revision.table]),
      () => reader.reads.ledger("secret/hvac"),
      () => reader.reads.eventCount({ projects: null, kinds: ["REVISED"], last: 9 }),
    ])
      expect(read).toThrow("past the rights check");
  });

  it("another project's token finds nothing through any root field, not even a count", async () => {
    const [tower, roof] = [secret.id("CT-1"), secret.id("hvac Roof")];
    const mistakes = "{ userErrors { code message } }";
    const insider = clientOf(
      server.url,
      (await createToken(server.database, "insider", { write: true, projects: ["secret"] })).secret,
    );
    const [commit] = (await insider.ask('{ commits(project: "secret", filter: { kinds: [EDIT] }) { nodes { id } } }'))
      .commits.nodes;
    const lists = ["entities", "elements", "elementTypes", "locations", "systems", "propertyUsage", "summary"];
    const fields = {
      ...Object.fromEntries(
        lists.map((list) => [
          list,
          `(filter: { or: [{ project: "secret" }, { ids: ["${tower}"] }, { location: { ids: ["${roof}"] } }, { not: { project: "x" } }] }) { totalCount }`,
        ]),
      ),
      projects: "{ totalCount }",
      project: '(id: "secret") { id }',
      model: '(id: "secret/hvac") { id }',
      entity: `(id: "${tower}@1") { id }`,
      element: `(id: "${tower}") { id }`,
      traverse: `(from: "${tower}", via: [PART]) { totalCount }`,
      flowPath: `(from: "${tower}", to: "${secret.id("CT-2")}") { certain }`,
      isolation: `(of: ["${tower}"]) { complete }`,
      outage: `(of: ["${tower}"]) { complete }`,
      outageCauses: `(of: ["${tower}"]) { totalCount }`,
      events: "{ totalCount nodes { kind } }",
      edits: '(project: "secret") { totalCount }',
      elementChanges: '(project: "secret") { totalCount }',
      points: '(project: "secret") { totalCount }',
      commits: '(project: "secret") { totalCount }',
      commit: `(id: "${commit.id}") { kind }`,
      commitUndo: `(id: "${commit.id}") ${mistakes}`,
      importJob: `(id: "${jobId}") { id }`,
      _entities: `(representations: [{ __typename: "IfcEntity", id: "${tower}" }, { __typename: "Model", id: "secret/hvac" }, { __typename: "Project", id: "secret" }]) { __typename }`,
      readingsAdd: `(series: [{ subject: "${tower}", set: "S", name: "N", readings: [] }]) ${mistakes}`,
      entitiesEdit: `(edits: [{ id: "${tower}", path: "Name", value: "x" }]) ${mistakes}`,
      readingsDelete: `(series: "${tower}/S/N") ${mistakes}`,
      pointsMap: `(project: "secret", points: [{ point: "p", subject: "${tower}" }]) ${mistakes}`,
      pointsForget: `(project: "secret", points: ["p"]) ${mistakes}`,
      flowLinkAdd: `(from: "${tower}", to: "${secret.id("CH-1")}") ${mistakes}`,
      flowLinkRemove: `(from: "${tower}", to: "${secret.id("CT-2")}") ${mistakes}`,
      locationMatchSet: `(a: "${roof}", b: "${secret.id("ar Level 2", "architecture")}", same: true) ${mistakes}`,
      identitySet: `(entity: "${tower}", was: null) ${mistakes}`,
      modelRevert: `(id: "secret/hvac", revision: 1) ${mistakes}`,
      modelDelete: `(id: "secret/hvac") ${mistakes}`,
    };
    const schema = buildSchema();
    const mutations = Object.keys(schema.getMutationType().getFields());
    const ofNoProject = ["mayWrite", "mayImport", "ifcClass", "propertySetTemplate", "_service"];
    expect([...Object.keys(fields), ...ofNoProject].sort()).toEqual(
      [...Object.keys(schema.getQueryType().getFields()), ...mutations].sort(),
    );

    // To the outsider, each answer must be what a project that does not exist gives; to an insider it is not.
    const queries = Object.entries(fields).map(
      ([field, rest]) => `${mutations.includes(field) ? "mutation" : ""} { ${field} ${rest} }`,
    );
    const nobody = async (query) =>
      JSON.stringify(
        await outsider.request(query.replaceAll("secret", "absent").replace(jobId, "x".repeat(36))),
      ).replaceAll("absent", "secret");
    for (const query of queries) expect(JSON.stringify(await outsider.request(query)), query).toBe(await nobody(query));
    for (const path of PATHS)
      expect([path, (await outsider.send(path)).status, (await insider.send(path)).status]).toEqual([path, 404, 200]);
    expect([
      (await outsider.put("secret/hvac", sample("hvac"))).status,
      (await outsider.send("/metrics")).status,
      (await outsider.sendLines("secret", "a b=1")).status,
      (await outsider.sendTrend("secret", "")).status,
      (await outsider.sendSheet("secret", `id,Name\n${tower},x`)).status,
    ]).toEqual([403, 403, 403, 403, 403]);
    for (const query of queries)
      expect(JSON.stringify(await insider.request(query)), query).not.toBe(await nobody(query));
  });

  it("the command makes, lists and revokes tokens, and only their hashes are stored", async () => {
    const run = (...args) => plenum(["token", ...args], envOf(neo4j.connection));
    const { id, token } = JSON.parse((await run("create", "dashboard", "--json")).stdout);
    const reader = clientOf(server.url, token);
    expect(
      (await reader.request('mutation { modelDelete(id: "secret/electrical") { deletedId } }')).errors[0].extensions
        .code,
    ).toBe("FORBIDDEN");
    expect([(await reader.put("secret/x", "")).status, (await reader.send(QUERY)).status]).toEqual([403, 200]);
    expect(
      JSON.stringify(await server.database.read({ text: "MATCH (token:Token) RETURN properties(token)" })),
    ).not.toContain(token);
    expect((await plenum(["query", "{ __typename }", "--url", server.url], { PLENUM_TOKEN: token })).code).toBe(0);
    await run("revoke", id);
    expect([(await reader.send(QUERY)).status, (await run("list")).stdout]).toEqual([
      401,
      expect.stringMatching(`${id}  revoked .* dashboard`),
    ]);
  });
});

it("an event's cursor holds no count, and a token for some projects cannot try numbers out", async () => {
  const limited = clientOf(
    server.url,
    (await createToken(server.database, "poller", { write: true, projects: ["polled"] })).secret,
  );
  await limited.load("polled/m", sample("electrical"));
  const after = (cursor) =>
    limited.request(`{ events(after: ${JSON.stringify(cursor)}) { nodes { modelId } pageInfo { endCursor } } }`);
  const { endCursor } = (await after(null)).data.events.pageInfo;
  const [mark, position] = JSON.parse(Buffer.from(endCursor, "base64url").toString());
  expect([position, (await after(endCursor)).data.events.nodes]).toEqual([expect.stringMatching(/^[\da-f-]{36}$/), []]);
  const numbered = Buffer.from(JSON.stringify([mark, 1])).toString("base64url");
  expect((await after(numbered)).errors[0].extensions.code).toBe("BAD_USER_INPUT");
  // As the first release stored an event, and gave out its cursor.
  await server.database.write({ text: "MATCH (event:ModelEvent {number: 1}) REMOVE event.id" });
  expect((await after(numbered)).data.events.nodes).toEqual([{ modelId: "polled/m" }]);
});

it("Neo4j's password is changed from the former one, and may hold a slash", async () => {
  const env = { ...envOf(neo4j.connection), NEO4J_PASSWORD: "new/pass word" };
  const back = { ...envOf(neo4j.connection), NEO4J_FORMER_PASSWORD: env.NEO4J_PASSWORD };
  onTestFinished(() => plenum(["token", "list"], back));
  expect((await plenum(["token", "list"], env)).stderr).toContain("refused the login");
  expect(
    (await plenum(["token", "list"], { ...env, NEO4J_FORMER_PASSWORD: neo4j.connection.password })).stdout,
  ).toContain("poller");
  expect((await plenum(["token", "list"], env)).stdout).toContain("poller");
});
