import { finished } from "node:stream";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { InputError } from "../base/index.js";
import { isShown } from "../building/index.js";
import { checkedName } from "../identity/index.js";
import type { EditedFile } from "../writes/index.js";
import { download } from "./download.js";
import type { ModelRoute, ProjectRoute } from "./routeTargets.js";
import {
  choiceParameter,
  flagParameter,
  parameter,
  refuseOtherParameters,
  requestedProject,
  requestedRevision,
} from "./routeTargets.js";
import { type RouteTools, sendNotices } from "./routeTools.js";
import { bodyOf, takeBodiesAsFiles } from "./uploads.js";

export function addEditRoutes(app: FastifyInstance, { settings, sessionOf, sendBookmark }: RouteTools): void {
  async function editedFile(request: FastifyRequest<ModelRoute>): Promise<EditedFile> {
    const { reader, writer } = sessionOf(request);
    const revision = await requestedRevision(reader, request);
    if (!isShown(revision)) throw new InputError("Edits belong to the current revision. Leave `revision` out.");
    return writer.editedFile(revision);
  }

  app.get<ModelRoute>("/projects/:project/models/:model/edited.ifc", async (request, reply) => {
    const { file, unwritten } = await editedFile(request);
    const { reader } = sessionOf(request);
    const bytes = file.createReadStream({ start: 0 });
    finished(reply.raw, () => bytes.destroy());
    if (unwritten.length)
      reader.notices.add(
        "NOT_WRITTEN",
        () =>
          `Edits that the file cannot hold: ${unwritten.length}. unwritten.json, beside edited.ifc, lists them all.`,
      );
    for (const { id, path, reason } of unwritten)
      reader.notices.add("NOT_WRITTEN", () => `${path} of ${id}: ${reason}`);
    sendNotices(reply, reader);
    return download(
      reply.header("content-length", (await file.stat()).size),
      `${request.params.model}.ifc`,
      "application/x-step",
      bytes,
    );
  });

  app.get<ModelRoute>("/projects/:project/models/:model/unwritten.json", async (request) => {
    const { file, unwritten } = await editedFile(request);
    await file.close();
    return { unwritten };
  });

  app.register(async (uploads) => {
    takeBodiesAsFiles(uploads);
    uploads.post<ProjectRoute>("/projects/:project/edits", async (request, reply) => {
      const { reader, writer } = sessionOf(request);
      reader.may.checkMayWrite(checkedName(request.params.project, "project"));
      const { id } = requestedProject(reader, request);
      const options = {
        dryRun: flagParameter(request, "dryRun"),
        note: parameter(request, "note"),
        dateOrder: choiceParameter(request, "dateOrder", ["dmy", "mdy"]),
        decimal: choiceParameter(request, "decimal", [".", ","]),
        encoding: parameter(request, "encoding"),
      };
      refuseOtherParameters(request, Object.keys(options));
      const bytes = await bodyOf(request, settings, "sheetBytes");
      const report = await reader.budget.uninterrupted(() => writer.editFromSheet(id, bytes, options));
      await sendBookmark(reply);
      return report;
    });
  });
}
