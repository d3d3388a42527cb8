import type { FastifyInstance, FastifyRequest } from "fastify";
import { filterFromJson } from "../api/index.js";
import { InputError } from "../base/index.js";
import { cobieSheets, csvOf, entityTable, XLSX_TYPE, xlsxOf } from "../export/index.js";
import { checkedName } from "../identity/index.js";
import { download } from "./download.js";
import { parameter } from "./modelRoutes.js";
import type { ReaderOf } from "./services.js";

type ProjectRoute = { Params: { project: string } };

export function addExportRoutes(app: FastifyInstance, readerOf: ReaderOf): void {
  function projectOf(request: FastifyRequest<ProjectRoute>) {
    const id = checkedName(request.params.project, "project");
    const project = readerOf(request).project(id);
    if (!project) throw new InputError(`There is no project ${id}.`, "NOT_FOUND");
    return project;
  }

  for (const [list, kind] of [
    ["elements", "Element"],
    ["locations", "Location"],
  ] as const) {
    for (const format of ["csv", "xlsx"]) {
      app.get<ProjectRoute>(`/projects/:project/${list}.${format}`, async (request, reply) => {
        const project = projectOf(request);
        const filter = {
          selector: parameter(request, "selector"),
          and: [filterFromJson(parameter(request, "filter") ?? "{}") ?? {}],
        };
        const table = await entityTable(readerOf(request), project, kind, filter, parameter(request, "columns"));
        const fileName = `${project.id}-${list}.${format}`;
        return format === "csv"
          ? download(reply, fileName, "text/csv; charset=utf-8", csvOf(table))
          : download(reply, fileName, XLSX_TYPE, xlsxOf([table]));
      });
    }
  }

  app.get<ProjectRoute>("/projects/:project/cobie.xlsx", async (request, reply) => {
    const project = projectOf(request);
    return download(
      reply,
      `${project.id}-cobie.xlsx`,
      XLSX_TYPE,
      xlsxOf(await cobieSheets(readerOf(request), project, parameter(request, "selector"))),
    );
  });
}
