import { readFileSync } from "node:fs";
import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { getIntrospectionQuery } from "graphql";
import { auditServer } from "graphql-http";
import { describe, expect, it, vi } from "vitest";
import { Database } from "../../src/store/Database.js";
import { Ifc, pathOf, sample } from "../support/ifc.js";
import { newProject, useServer, withServer } from "../support/server.js";

const server = useServer();

describe("uploads", () => {
  it("make a revision unless the bytes are the same, whatever the content type, and can be downloaded", async () => {
    const [project, bytes] = [newProject(), gzipSync(sample("architecture"))];
    const path = `/projects/${project}/models/Büro`;
    const put = (type) =>
      server.send(`${path}?fileName=${encodeURIComponent('a"\r\nü.gz')}`, {
        method: "PUT",
        body: bytes,
        headers: { "content-type": type },
      });
    const [first, second] = [await put("application/json"), await put("nonsense")];
    const body = {
      modelId: `${project}/Büro`,
      revision: 1,
      entities: 12,
      findings: 2,
      kept: 0,
      paired: 0,
      added: 12,
      removed: 0,
    };
    expect([first.status, await first.json(), second.status, await second.json()]).toEqual([
      201,
      body,
      200,
      { ...body, kept: 12, added: 0 },
    ]);
    const source = await server.send(`${path}/source?revision=1`);
    expect(source.headers.get("content-disposition")).toBe(
      `attachment; filename="a____.gz"; filename*=UTF-8''a%22%0D%0A%C3%BC.gz`,
    );
    expect(Buffer.from(await source.arrayBuffer())).toEqual(bytes);
    expect([
      (await server.send(`${path}/source?revision=2`)).status,
      (await server.put("a b/c", bytes)).status,
    ]).toEqual([404, 400]);
  });

  it("that cannot be read are refused with the line, and leave the model as it was", async () => {
    const site = await server.site();
    expect(
      await server.put(`${site.project}/hvac`, readFileSync(pathOf("test/fixtures/broken/cut-in-record.ifc"))),
    ).toMatchObject({ status: 422, body: { error: { code: "TRUNCATED", line: 248 } } });
    expect(await site.model("current { number }")).toEqual({ current: { number: 1 } });
  });

  it.each([
    [sample("architecture"), { state: "SUCCEEDED", progress: 1, revision: { number: 1 }, error: null }],
    ["junk", { state: "FAILED", revision: null, error: { code: "NOT_IFC" } }],
  ])("can run as a job", async (file, expected) => {
    const { status, body } = await server.put(`${newProject()}/m`, file, { prefer: "respond-async" });
    expect(status).toBe(202);
    await expect
      .poll(
        async () =>
          (await server.ask(`{ importJob(id: "${body.jobId}") { state progress revision { number } error { code } } }`))
            .importJob,
        { timeout: 60_000 },
      )
      .toMatchObject(expected);
  });

  it("that are broken off leave nothing behind", async () => {
    const project = newProject();
    const upload = request(`${server.url}/projects/${project}/models/m`, {
      method: "PUT",
      headers: { "content-length": 1e6 },
    }).on("error", () => {});
    upload.write(sample("hvac"));
    await expect.poll(() => server.services.importer.pending).toBe(1);
    upload.destroy();
    await expect.poll(() => server.services.importer.pending).toBe(0);
    expect(
      await server.database.read(
        { text: "MATCH (n:Revision|ImportJob {modelId: $id}) RETURN n" },
        { id: `${project}/m` },
      ),
    ).toEqual([]);
  });
});

describe("limits", () => {
  const limited = (env, work) => withServer({ env }, work);

  it("on an upload's size give 413, told or not", () =>
    limited({ PLENUM_MAX_UPLOAD_BYTES: "20000", PLENUM_MAX_INFLATED_BYTES: "30000" }, async ({ put, send }) => {
      const streamed = await send("/projects/a/models/b", {
        method: "PUT",
        body: new Blob([sample("hvac")]).stream(),
        duplex: "half",
      });
      expect([
        streamed.status,
        await put("a/b", sample("hvac")),
        await put("a/b", gzipSync(sample("hvac"))),
      ]).toMatchObject([
        413,
        { status: 413, body: { error: { message: expect.stringContaining("PLENUM_MAX_UPLOAD_BYTES") } } },
        { status: 413, body: { error: { message: expect.stringContaining("PLENUM_MAX_INFLATED_BYTES") } } },
      ]);
    }));

  it("on an import's memory refuse the file, and spare the server", () =>
    limited({ PLENUM_MAX_IMPORT_MEMORY_MB: "48" }, async ({ put }) => {
      const file = new Ifc();
      for (let i = 0; i < 400_000; i++)
        file.records.push(`#${i + 1}=IFCWALL('0${String(i).padStart(21, "0")}',$,'W',$,$,$,$,$,$);`);
      expect(await put(`${newProject()}/m`, file)).toMatchObject({
        status: 413,
        body: { error: { message: expect.stringContaining("PLENUM_MAX_IMPORT_MEMORY_MB") } },
      });
      expect((await put(`${newProject()}/m`, sample("architecture"))).status).toBe(201);
    }));

  it("on waiting imports and on requests give 429", () =>
    limited({ PLENUM_MAX_IMPORTS_WAITING: "0", PLENUM_MAX_REQUESTS_PER_MINUTE: "3" }, async ({ put, send }) => {
      const outcomes = await Promise.all([1, 2].map(() => put(`${newProject()}/m`, sample("hvac"))));
      expect(outcomes.map(({ status }) => status).sort()).toEqual([201, 429]);
      const [third, fourth] = [await send("/metrics"), await send("/metrics")];
      expect([third.status, fourth.status, fourth.headers.has("retry-after"), (await send("/health")).status]).toEqual([
        200,
        429,
        true,
        200,
      ]);
    }));

  const nested = (depth, open, inner, close) => open.repeat(depth) + inner + close.repeat(depth);
  const bomb = `{ element(id: "x") { ...F0 } } ${Array.from({ length: 20 }, (_, i) => `fragment F${i} on Element { a: declaredBy { ...F${i + 1} } b: declaredBy { ...F${i + 1} } }`).join(" ")} fragment F20 on Element { id }`;
  it.each([
    [
      "PLENUM_MAX_QUERY_COST",
      "query ($n: Int! = 1000) { elements(first: $n) { nodes { parts(first: $n) { nodes { id } } } } }",
    ],
    ["PLENUM_MAX_QUERY_COST", bomb],
    ["PLENUM_MAX_QUERY_DEPTH", `{ element(id: "x") { ${nested(30, "declaredBy {", "id", "}")} } }`],
    ["PLENUM_MAX_QUERY_DEPTH", nested(20_000, "{a", "", "}")],
    ["PLENUM_MAX_QUERY_FIELDS", `{ ${"__typename ".repeat(5000)} }`],
    ["PLENUM_MAX_QUERY_TOKENS", `{ elements(filter: { ids: [${'"a" '.repeat(60_000)}] }) { totalCount } }`],
    ["PLENUM_MAX_FILTER_DEPTH", `{ elements(filter: ${nested(20, "{ not:", "{}", "}")}) { totalCount } }`],
    ["PLENUM_MAX_FILTER_TERMS", `{ elements(filter: { selector: "${"Name=a, ".repeat(600)}IfcFan" }) { totalCount } }`],
    [
      "PLENUM_MAX_REFERENCES",
      "query ($r: [_Any!]!) { _entities(representations: $r) { __typename } }",
      { r: Array(10_001).fill({ __typename: "Element", id: "x" }) },
    ],
    [
      "nests more than 100",
      "query ($f: EntityFilter) { elements(filter: $f) { totalCount } }",
      { f: JSON.parse(nested(500, '{"not":', "{}", "}")) },
    ],
  ])("refuse a query and name %s", async (setting, query, variables) =>
    expect(await server.refusal(query, variables)).toContain(setting),
  );

  it("on an answer's size, a request's size and its readings name their settings", () =>
    limited(
      { PLENUM_MAX_RESULT_OBJECTS: "100", PLENUM_MAX_READINGS: "1", PLENUM_MAX_REQUEST_BYTES: "2000" },
      async ({ site, refusal, ask, request: graphql }) => {
        const { id } = await site();
        const { errors } = await graphql(
          `{ element(id: "${id("CH-1")}") { ${nested(4, "ports { owner { ... on Element {", "id", "} } }")} } }`,
        );
        expect(errors[0].message).toContain("PLENUM_MAX_RESULT_OBJECTS");
        expect((await graphql(`{ __typename } #${"x".repeat(2000)}`)).error.message).toContain(
          "PLENUM_MAX_REQUEST_BYTES",
        );
        const reading = '{ time: "2026-01-01T00:00:00Z", value: 1 }';
        const { readingsAdd } = await ask(
          `mutation { readingsAdd(series: [{ subject: "x", set: "S", name: "N", readings: [${reading} ${reading}] }]) { userErrors { message } } }`,
        );
        expect(readingsAdd.userErrors[0].message).toContain("PLENUM_MAX_READINGS");
        expect(await refusal("{ elements(first: 2000) { totalCount } }")).toContain("`first`");
      },
    ));

  it("end a database call that takes too long", async () => {
    const endless = {
      text: "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b MATCH (s:Store) RETURN count(*)",
    };
    await expect(server.database.read(endless, {}, { timeoutMs: 300 })).rejects.toMatchObject({ code: "TIMEOUT" });
  });

  it("let introspection and a large dashboard query through", async () => {
    const { project } = await server.site();
    expect((await server.ask(getIntrospectionQuery())).__schema.types.length).toBeGreaterThan(100);
    const sets = "propertySets { name properties { name value unit { symbol } } }";
    const { elements } = await server.ask(
      `{ elements(filter: { project: "${project}" }, first: 1000) { nodes { name ${sets} type { name ${sets} } ports { connectedTo { owner { name } } } storey { name } parts(first: 20) { nodes { name ${sets} } } } } }`,
    );
    expect(elements.nodes).toHaveLength(42);
  });
});

describe("operation", () => {
  it("passes every MUST of the GraphQL-over-HTTP audit", async () => {
    const musts = (await auditServer({ url: `${server.url}/graphql` })).filter(({ name }) => name.startsWith("MUST"));
    expect(musts.length).toBeGreaterThan(10);
    expect(musts.filter(({ status }) => status !== "ok").map(({ name }) => name)).toEqual([]);
  });

  it("hides an unexpected error behind a reference, and logs it", async () => {
    const { id, project } = await server.site();
    await server.settled(project);
    const read = Database.prototype.read.bind(server.database);
    const failing = vi
      .spyOn(Database.prototype, "read")
      .mockImplementation((statement, ...rest) =>
        read(statement === "blocks/read" ? { text: "SECRET CYPHER" } : statement, ...rest),
      );
    const { errors } = await server.request(`{ element(id: "${id("CT-1")}") { name } }`);
    failing.mockRestore();
    expect(JSON.stringify(errors)).not.toContain("SECRET");
    expect(server.logs.find(({ reference }) => reference === errors[0].extensions.reference)).toMatchObject({
      reqId: expect.any(String),
      err: { message: expect.stringContaining("SECRET") },
    });
  });

  it("logs each request under its id, with no secret, and counts it", async () => {
    const response = await server.send("/ready?token=hush", {
      headers: { "x-request-id": "trace-1", authorization: "Bearer hush" },
    });
    expect([response.status, response.headers.get("x-request-id")]).toEqual([200, "trace-1"]);
    await expect
      .poll(() => server.logs.find(({ reqId }) => reqId === "trace-1"))
      .toMatchObject({ path: "/ready", status: 200 });
    expect(JSON.stringify(server.logs)).not.toContain("hush");
    expect(await (await server.send("/metrics")).text()).toMatch(
      /plenum_http_request_duration_seconds_count\{method="GET",route="\/ready",status="200"\} 1/,
    );
  });

  it("hands a bookmark to a writer, which another process honours, over neo4j:// routing too", () =>
    withServer(
      { connection: { ...server.database.connection, uri: server.database.connection.uri.replace("bolt", "neo4j") } },
      async (other) => {
        const project = newProject();
        const written = await other.send(`/projects/${project}/models/m`, {
          method: "PUT",
          body: sample("architecture"),
        });
        const read = (bookmark) =>
          server.send(`/projects/${project}/models/m/source`, { headers: { "plenum-bookmark": bookmark } });
        expect([
          written.headers.get("plenum-bookmark"),
          (await read(written.headers.get("plenum-bookmark"))).status,
          (await read("FB:nonsense")).status,
        ]).toEqual([expect.stringMatching(/^FB:/), 200, 400]);
      },
    ));
});
