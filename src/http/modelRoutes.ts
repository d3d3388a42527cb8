import type { FastifyInstance } from "fastify";
import { InputError } from "../base/index.js";
import { checkedName } from "../identity/index.js";
import { checkNote, summaryOf, tooLarge } from "../writes/index.js";
import { download } from "./download.js";
import { type ModelRoute, modelIdOf, parameter, requestedRevision } from "./routeTargets.js";
import type { RouteTools } from "./routeTools.js";
import { takeBodiesAsFiles, UPLOAD_SILENCE_MS } from "./uploads.js";

const MAX_FILE_NAME = 1000;
export function addModelRoutes(app: FastifyInstance, { settings, sessionOf, sendBookmark }: RouteTools): void {
  app.register(async (uploads) => {
    takeBodiesAsFiles(uploads);
    uploads.put<ModelRoute>("/projects/:project/models/:model", async (request, reply) => {
      const modelId = modelIdOf(request);
      const { reader, writer } = sessionOf(request);
      reader.may.checkMayImport(checkedName(request.params.project, "project"));
      if (Number(request.headers["content-length"]) > settings.uploadBytes) throw tooLarge(settings.uploadBytes);
      const fileName = parameter(request, "fileName");
      if (fileName && fileName.length > MAX_FILE_NAME)
        throw new InputError(`\`fileName\` may have ${MAX_FILE_NAME} characters.`);
      const note = parameter(request, "note");
      checkNote(note);
      request.raw.socket.setTimeout(UPLOAD_SILENCE_MS);
      const job = await writer.importFile(
        modelId,
        { fileName, note },
        request.raw.iterator({ destroyOnReturn: false }),
      );
      request.raw.socket.setTimeout(0);
      if (/\brespond-async\b/i.test(String(request.headers.prefer))) {
        await sendBookmark(reply);
        return reply.status(202).send({ jobId: job.id });
      }
      const imported = await job.done;
      await sendBookmark(reply);
      return reply.status(imported.commit ? 201 : 200).send(summaryOf(imported));
    });
  });

  app.get<ModelRoute>("/projects/:project/models/:model/source", async (request, reply) => {
    const { reader } = sessionOf(request);
    const revision = await requestedRevision(reader, request);
    reply.header("content-length", revision.sourceBytes);
    return download(
      reply,
      revision.fileName ?? `${request.params.model}.ifc`,
      "application/octet-stream",
      reader.reads.source(revision),
    );
  });
}
