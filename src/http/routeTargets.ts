import type { FastifyRequest } from "fastify";
import { InputError, quoted } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { checkedName } from "../identity/index.js";
import type { Project, Revision } from "../store/index.js";

export type ProjectRoute = { Params: { project: string } };
export type ModelRoute = { Params: { project: string; model: string } };

/** A parameter of the address, which may be given once. */
export function parameter(request: FastifyRequest, name: string): string | undefined {
  const value = (request.query as Record<string, string | string[] | undefined>)[name];
  if (Array.isArray(value)) throw new InputError(`\`${name}\` is given more than once.`);
  return value || undefined;
}

export const modelIdOf = ({ params }: FastifyRequest<ModelRoute>): string =>
  `${checkedName(params.project, "project")}/${checkedName(params.model, "model")}`;

export function requestedProject(reader: Reader, request: FastifyRequest<ProjectRoute>): Project {
  const id = checkedName(request.params.project, "project");
  const project = reader.project(id);
  if (!project) throw new InputError(`There is no project ${id}.`, "NOT_FOUND");
  return project;
}

/** The current one, unless the parameter `revision` is given. */
export async function requestedRevision(reader: Reader, request: FastifyRequest<ModelRoute>): Promise<Revision> {
  const [modelId, number] = [modelIdOf(request), parameter(request, "revision")];
  if (number && !/^\d{1,9}$/.test(number))
    throw new InputError(`\`revision\` must be a whole number; got ${quoted(number)}.`);
  const revision = await reader.revision(modelId, number ? Number(number) : undefined);
  if (!revision)
    throw new InputError(`There is no ${number ? `revision ${number} of a ` : ""}model ${modelId}.`, "NOT_FOUND");
  return revision;
}

export function choiceParameter<Choice extends string>(
  request: FastifyRequest,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const value = parameter(request, name);
  if (value !== undefined && !choices.includes(value as Choice))
    throw new InputError(`\`${name}\` must be one of ${choices.map(quoted).join(", ")}; got ${quoted(value)}.`);
  return value as Choice | undefined;
}

/** Its name alone means true, so that a bare `?dryRun` changes nothing. */
export function flagParameter(request: FastifyRequest, name: string): boolean {
  const value = choiceParameter(request, name, ["true", "1", "false", "0"]);
  return value === undefined ? Object.hasOwn(request.query as object, name) : value === "true" || value === "1";
}

/** For a route that writes, where a misspelt `dryRun` must not pass unseen. */
export function refuseOtherParameters(request: FastifyRequest, known: readonly string[]): void {
  const other = Object.keys(request.query as object).find((name) => !known.includes(name));
  if (other !== undefined)
    throw new InputError(`There is no parameter ${quoted(other)}. There are: ${known.join(", ")}.`);
}
