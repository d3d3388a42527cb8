import type { FastifyInstance, FastifyRequest } from "fastify";
import { filterFromJson } from "../api/index.js";
import { cobieSheets, entityTable, registerSheets, XLSX_TYPE, xlsxOf } from "../export/index.js";
import { download, downloadTable } from "./download.js";
import { type ProjectRoute, parameter, requestedProject } from "./routeTargets.js";
import { type RouteTools, sendNotices } from "./routeTools.js";

const filterOf = (request: FastifyRequest) => ({
  selector: parameter(request, "selector"),
  and: [filterFromJson(parameter(request, "filter")) ?? {}],
});

export function addExportRoutes(app: FastifyInstance, { sessionOf }: RouteTools): void {
  const readerOf = (request: FastifyRequest) => sessionOf(request).reader;

  for (const [list, kind] of [
    ["elements", "Element"],
    ["locations", "Location"],
  ] as const) {
    for (const format of ["csv", "xlsx"]) {
      app.get<ProjectRoute>(`/projects/:project/${list}.${format}`, async (request, reply) => {
        const project = requestedProject(readerOf(request), request);
        const table = await entityTable(
          readerOf(request),
          project,
          kind,
          filterOf(request),
          parameter(request, "columns"),
        );
        sendNotices(reply, readerOf(request));
        return downloadTable(reply, `${project.id}-${list}.${format}`, table);
      });
    }
  }

  app.get<ProjectRoute>("/projects/:project/register.xlsx", async (request, reply) => {
    const project = requestedProject(readerOf(request), request);
    const sheets = await registerSheets(readerOf(request), project, filterOf(request), parameter(request, "columns"));
    sendNotices(reply, readerOf(request));
    return download(reply, `${project.id}-register.xlsx`, XLSX_TYPE, xlsxOf(sheets));
  });

  app.get<ProjectRoute>("/projects/:project/cobie.xlsx", async (request, reply) => {
    const project = requestedProject(readerOf(request), request);
    const sheets = await cobieSheets(readerOf(request), project, parameter(request, "selector"));
    sendNotices(reply, readerOf(request));
    return download(reply, `${project.id}-cobie.xlsx`, XLSX_TYPE, xlsxOf(sheets));
  });
}
