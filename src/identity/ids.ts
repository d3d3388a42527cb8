import { compareText, digestOfText, InputError, quoted } from "../base/index.js";

const NAME = /^[\p{L}\p{M}\p{N}._-]{1,100}$/u;

/** The name of a project or a model, in one Unicode spelling. */
export function checkedName(name: string, what: "project" | "model" | "requirement set"): string {
  const normal = name.normalize("NFC");
  // "." and ".." cannot stand in the path of an address.
  if (NAME.test(normal) && !/^\.\.?$/.test(normal)) return normal;
  throw new InputError(`${quoted(name)} cannot name a ${what}: use up to 100 letters, digits, ".", "_" and "-".`);
}

/** `Haus Süd (2).ifc.gz` gives `Haus-Süd-2`. */
export function modelNameFor(fileName: string): string {
  const stem = fileName.normalize("NFC").replace(/(\.(ifc|ifczip|ifcxml|zip|gz|stp))+$/i, "");
  return (
    [...stem.replace(/[^\p{L}\p{M}\p{N}._-]+/gu, "-").replace(/^[-.]+|-+$/g, "")].slice(0, 100).join("") || "model"
  );
}

export const projectOf = (id: string): string => id.slice(0, id.indexOf("/"));

export interface EntityId {
  modelId: string;
  /** What follows the model's id. */
  localId: string;
  revision?: number;
}

/** `project/model/GlobalId`, perhaps with `@revision`; null for any other text. */
export function parseEntityId(id: string): EntityId | null {
  const [, modelId, localId, revision] =
    (id.length < 2000 && /^([^/]+\/[^/]+)\/([^@]+)(?:@(\d{1,9}))?$/.exec(id)) || [];
  return modelId && localId ? { modelId, localId, revision: revision ? Number(revision) : undefined } : null;
}

const MAX_GLOBAL_ID = 120;

/** A GlobalId as part of an id. A malformed one may be empty or huge, or hold the signs that ids use. */
export function idPartOf(globalId: string): string {
  if (/^[\w$]{1,64}$/.test(globalId)) return globalId;
  const short =
    globalId.length > MAX_GLOBAL_ID ? `${[...globalId].slice(0, 60).join("")}-${digestOfText(globalId)}` : globalId;
  return short.replace(/[%@~]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`) || "~";
}

/** The order of the ids of two models' entities. */
export const byModel = (a: { modelId: string }, b: { modelId: string }): number =>
  compareText(`${a.modelId}/`, `${b.modelId}/`);
