import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { FastifyInstance } from "fastify";
import { InputError, quoted } from "../base/index.js";
import { geometryStateOf, type Reader } from "../building/index.js";
import { geoJsonOf, glbOf, planOf, svgOf } from "../export/index.js";
import { projectOf } from "../identity/index.js";
import type { Entity, Revision } from "../store/index.js";
import { download } from "./download.js";
import { type ModelRoute, type ProjectRoute, parameter, requestedProject, requestedRevision } from "./routeTargets.js";
import { type RouteTools, sendNotices } from "./routeTools.js";

/** A plan is made of users' text, so a browser that opens one directly may run and load nothing from it. */
const PLAN_POLICY = "default-src 'none'; sandbox";

const PLAN_FORMATS = [
  ["geojson", "application/geo+json", geoJsonOf],
  ["svg", "image/svg+xml; charset=utf-8", svgOf],
] as const;

async function storeyNamed(reader: Reader, project: string, id: string): Promise<Entity> {
  const storey = await reader.entityById(id);
  if (!storey || projectOf(id) !== project)
    throw new InputError(`\`storey\`: nothing in ${project} has the id ${quoted(id)}.`, "NOT_FOUND");
  if (storey.locationKind !== "STOREY")
    throw new InputError(`\`storey\`: ${quoted(id)} is an ${storey.ifcClass}, and no storey.`);
  return storey;
}

/** An empty file would pass for a model with nothing in it. */
function checkHasGeometry(reader: Reader, revision: Revision): void {
  const stored = revision.geometry;
  const what = `Revision ${revision.number} of ${revision.modelId}`;
  if (geometryStateOf(reader, revision) === "PENDING")
    throw new InputError(`${what} is still being meshed. Try again once its project is settled.`, "NOT_SETTLED");
  if (stored?.extent) return;
  const why =
    stored?.failure?.message ??
    (stored || !revision.hasShapes
      ? "Its file has no bodies."
      : reader.limits.geometry
        ? "It was replaced before it was meshed."
        : "Geometry is switched off (PLENUM_GEOMETRY).");
  throw new InputError(`${what} has no geometry. ${why}`, "NO_GEOMETRY");
}

export function addShapeRoutes(app: FastifyInstance, { sessionOf }: RouteTools): void {
  for (const [format, type, write] of PLAN_FORMATS) {
    app.get<ProjectRoute>(`/projects/:project/plan.${format}`, async (request, reply) => {
      const { reader } = sessionOf(request);
      const project = requestedProject(reader, request);
      const id = parameter(request, "storey");
      if (!id) throw new InputError("`storey` is needed: the id of a storey, from any of the project's models.");
      const plan = await planOf(reader, await storeyNamed(reader, project.id, id), parameter(request, "selector"));
      sendNotices(reply, reader);
      reply.type(type).header("content-security-policy", PLAN_POLICY).header("vary", "accept-encoding");
      if (!/\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(String(request.headers["accept-encoding"])))
        return write(plan);
      return reply.header("content-encoding", "gzip").send(await promisify(gzip)(write(plan)));
    });
  }

  app.get<ModelRoute>("/projects/:project/models/:model/geometry.glb", async (request, reply) => {
    const { reader } = sessionOf(request);
    const revision = await requestedRevision(reader, request);
    checkHasGeometry(reader, revision);
    const id = parameter(request, "storey");
    const storey = id ? await storeyNamed(reader, projectOf(revision.modelId), id) : undefined;
    const { length, bytes } = await glbOf(reader, revision, { selector: parameter(request, "selector"), storey });
    sendNotices(reply, reader);
    return download(reply.header("content-length", length), `${request.params.model}.glb`, "model/gltf-binary", bytes);
  });
}
