import { isUtf8 } from "node:buffer";
import { Readable } from "node:stream";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { InputError, type Limits, quoted } from "../base/index.js";
import { pointsTable } from "../export/index.js";
import { checkedName } from "../identity/index.js";
import { COLUMN_ROLES, type ColumnRole, PRECISIONS, type Precision } from "../series/index.js";
import type { Project } from "../store/index.js";
import type { TrendImport } from "../writes/index.js";
import { downloadTable } from "./download.js";
import { jsonInPieces } from "./jsonInPieces.js";
import type { ProjectRoute } from "./routeTargets.js";
import { choiceParameter, flagParameter, parameter, refuseOtherParameters, requestedProject } from "./routeTargets.js";
import { type RouteTools, sendNotices } from "./routeTools.js";
import { bodyOf, bodyTooLarge, takeBodiesAsFiles } from "./uploads.js";

const listParameter = (request: FastifyRequest, name: string): string[] =>
  [(request.query as Record<string, string | string[] | undefined>)[name] ?? []].flat();

function roleAskedIn(text: string): [string, ColumnRole] {
  const at = text.lastIndexOf("=");
  const role = COLUMN_ROLES.find((each) => each === text.slice(at + 1));
  if (at < 1 || !role)
    throw new InputError(`\`column\` takes a heading, = and one of ${COLUMN_ROLES.join(", ")}; got ${quoted(text)}.`);
  return [text.slice(0, at), role];
}

/** The command's flags, as parameters. */
function trendImportOf(request: FastifyRequest): TrendImport {
  const texts = ["model", "subject", "set", "name", "unit", "timeZone", "encoding", "sheet"] as const;
  const year = parameter(request, "year");
  if (year && !/^\d{4}$/.test(year)) throw new InputError(`\`year\` must have four digits; got ${quoted(year)}.`);
  const options = {
    ...Object.fromEntries(texts.map((name) => [name, parameter(request, name)])),
    year: year ? Number(year) : undefined,
    by: choiceParameter(request, "by", ["id", "globalId", "tag", "name", "label"]),
    dateOrder: choiceParameter(request, "dateOrder", ["dmy", "mdy"]),
    repeatedHour: choiceParameter(request, "repeatedHour", ["first", "second"]),
    decimal: choiceParameter(request, "decimal", [".", ","]),
    duplicates: choiceParameter(request, "duplicates", ["first", "last"]),
    good: listParameter(request, "good"),
    missing: listParameter(request, "missing"),
    skipUnknown: flagParameter(request, "skipUnknown"),
    dryRun: flagParameter(request, "dryRun"),
  };
  refuseOtherParameters(request, [...Object.keys(options), "column", "ignore"]);
  const ignored = listParameter(request, "ignore").map((name): [string, ColumnRole] => [name, "ignore"]);
  return { ...options, roles: [...listParameter(request, "column").map(roleAskedIn), ...ignored] };
}

async function linesOf(request: FastifyRequest, settings: Limits): Promise<string> {
  const encoding = request.headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (encoding !== "gzip" && encoding !== "identity")
    throw new InputError(`Content-Encoding must be gzip or identity; got ${quoted(encoding)}.`);
  let bytes = await bodyOf(request, settings, "requestBytes");
  if (encoding === "gzip" && bytes.length) {
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: settings.requestBytes, chunkSize: 2 ** 18 }).catch(
      (error) => {
        throw error instanceof RangeError
          ? bodyTooLarge(settings, "requestBytes")
          : new InputError(`The body is no whole gzip stream: ${error.message}.`);
      },
    );
  }
  const text = bytes.toString().replace(/^\ufeff/, "");
  if (!isUtf8(bytes))
    throw new InputError(`Line ${text.slice(0, text.indexOf("\ufffd")).split("\n").length}: it is not UTF-8.`);
  return text;
}

export function addReadingRoutes(app: FastifyInstance, { settings, sessionOf, sendBookmark }: RouteTools): void {
  function writableProject(request: FastifyRequest<ProjectRoute>): Project {
    const { reader } = sessionOf(request);
    reader.may.checkMayWrite(checkedName(request.params.project, "project"));
    return requestedProject(reader, request);
  }
  async function takeTrend(request: FastifyRequest, reply: FastifyReply, project?: string) {
    const { reader, writer } = sessionOf(request);
    reader.may.checkMayWrite();
    const [options, bytes] = [trendImportOf(request), await bodyOf(request, settings, "trendBytes")];
    const report = await reader.budget.uninterrupted(() => writer.addTrend(bytes, { ...options, project }));
    await sendBookmark(reply);
    return reply
      .type("application/json")
      .send(Readable.from(jsonInPieces(report, reader.budget), { objectMode: false }));
  }

  for (const format of ["csv", "xlsx"]) {
    app.get<ProjectRoute>(`/projects/:project/points.${format}`, async (request, reply) => {
      const { reader } = sessionOf(request);
      const project = requestedProject(reader, request);
      return downloadTable(reply, `${project.id}-points.${format}`, await pointsTable(reader, project));
    });
  }

  app.register(async (uploads) => {
    takeBodiesAsFiles(uploads);
    uploads.post("/readings", (request, reply) => takeTrend(request, reply));
    uploads.post<ProjectRoute>("/projects/:project/readings", async (request, reply) =>
      takeTrend(request, reply, writableProject(request).id),
    );

    uploads.post<ProjectRoute>("/projects/:project/points", async (request, reply) => {
      const [{ reader, writer }, project] = [sessionOf(request), writableProject(request)];
      const options = { dryRun: flagParameter(request, "dryRun"), encoding: parameter(request, "encoding") };
      refuseOtherParameters(request, Object.keys(options));
      const bytes = await bodyOf(request, settings, "sheetBytes");
      const report = await reader.budget.uninterrupted(() => writer.tiePointsFromSheet(project, bytes, options));
      await sendBookmark(reply);
      return report;
    });

    // InfluxDB's write API. Its `org` means nothing here.
    uploads.post("/api/v2/write", async (request, reply) => {
      const { reader, writer } = sessionOf(request);
      const bucket = parameter(request, "bucket");
      if (!bucket) throw new InputError("`bucket` is needed: the project's name.");
      reader.may.checkMayWrite(bucket);
      const precision = choiceParameter(request, "precision", Object.keys(PRECISIONS) as Precision[]) ?? "ns";
      const text = await linesOf(request, settings);
      await reader.budget.uninterrupted(() => writer.addLines(bucket, text, precision));
      await sendBookmark(reply);
      sendNotices(reply, reader);
      return reply.status(204).send();
    });
  });
}
