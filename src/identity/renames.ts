import { idPartOf } from "./ids.js";

/**
 * What gives a file its revision's ids again: from an entity's name in the file (its GlobalId, with ~2, ~3 for a
 * repeat) to its lasting id, for those entities where the two differ.
 */
export type Renames = Record<string, string>;

/** Given equal GlobalIds next to each other. */
function namesInFile(entities: readonly { globalId: string }[]): string[] {
  let repeat = 1;
  return entities.map(({ globalId }, index) => {
    repeat = globalId === entities[index - 1]?.globalId ? repeat + 1 : 1;
    return repeat > 1 ? `${idPartOf(globalId)}~${repeat}` : idPartOf(globalId);
  });
}

export const idsByRenames = (entities: readonly { globalId: string }[], renames: Renames): string[] =>
  namesInFile(entities).map((name) => (Object.hasOwn(renames, name) ? (renames[name] as string) : name));

export const renamesOf = (entities: readonly { globalId: string }[], ids: readonly string[]): Renames =>
  Object.fromEntries(
    namesInFile(entities).flatMap((name, index) => (name === ids[index] ? [] : [[name, ids[index] as string]])),
  );
