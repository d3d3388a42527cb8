import { Readable } from "node:stream";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { InputError } from "../base/index.js";
import { idsFileOf } from "../building/index.js";
import { requirementSheets, XLSX_TYPE, xlsxOf } from "../export/index.js";
import { checkedName } from "../identity/index.js";
import { download } from "./download.js";
import { type ProjectRoute, requestedProject } from "./routeTargets.js";
import { type RouteTools, sendNotices } from "./routeTools.js";
import { bodyOf, takeBodiesAsFiles } from "./uploads.js";

type SetRoute = { Params: { project: string; name: string } };

const SET_PATH = "/projects/:project/requirements/:name";

const namesIn = ({ params }: FastifyRequest<SetRoute>) =>
  [checkedName(params.project, "project"), checkedName(params.name, "requirement set")] as const;

const noSet = (project: string, name: string) =>
  new InputError(`${project} has no requirement set ${name}.`, "NOT_FOUND");

export function addRequirementRoutes(app: FastifyInstance, { settings, sessionOf, sendBookmark }: RouteTools): void {
  app.register(async (uploads) => {
    takeBodiesAsFiles(uploads);
    uploads.put<SetRoute>(SET_PATH, async (request, reply) => {
      const { reader, writer } = sessionOf(request);
      const [project, name] = namesIn(request);
      reader.may.checkMayImport(project);
      const { title, specifications, warnings } = await writer.addRequirements(
        project,
        name,
        await bodyOf(request, settings, "idsBytes"),
      );
      const waiting = reader.project(project)
        ? []
        : [`${project} has no model yet. The set is kept, and checked once it has one.`];
      await sendBookmark(reply);
      return reply
        .status(201)
        .send({ name, title, specificationCount: specifications.length, warnings: [...warnings, ...waiting] });
    });

    uploads.delete<SetRoute>(SET_PATH, async (request, reply) => {
      if (!(await sessionOf(request).writer.removeRequirements(...namesIn(request)))) throw noSet(...namesIn(request));
      await sendBookmark(reply);
      return reply.status(204).send();
    });
  });

  app.get<SetRoute>(SET_PATH, async (request, reply) => {
    const { reader } = sessionOf(request);
    const [project, name] = namesIn(request);
    const set = reader.projectOrEmpty(project).facts.requirements.find((each) => each.name === name);
    if (!set) throw noSet(project, name);
    return download(reply, `${name}.ids`, "application/xml", Readable.from([await idsFileOf(reader, set)]));
  });

  app.get<ProjectRoute>("/projects/:project/requirements.xlsx", async (request, reply) => {
    const { reader } = sessionOf(request);
    const project = requestedProject(reader, request);
    const sheets = await requirementSheets(reader, project);
    sendNotices(reply, reader);
    return download(reply, `${project.id}-requirements.xlsx`, XLSX_TYPE, xlsxOf(sheets));
  });
}
