import { mistakeIn, quoted } from "../base/index.js";
import type { EntityKind } from "../model/index.js";
import type { Entity } from "../store/index.js";
import type { Reader } from "./Reader.js";

/** The entity that an argument names; a mistake if there is none, or one of another kind. */
export async function entityNamed(reader: Reader, id: string, field: string, kind?: EntityKind): Promise<Entity> {
  const entity = await reader.entityById(id);
  if (!entity) throw mistakeIn(field, `\`${field}\`: nothing has the id ${quoted(id)}.`, "NOT_FOUND");
  if (kind && entity.kind !== kind) {
    throw mistakeIn(field, `\`${field}\`: ${quoted(id)} is an ${entity.ifcClass}, and no ${kind}.`, "WRONG_KIND");
  }
  return entity;
}
