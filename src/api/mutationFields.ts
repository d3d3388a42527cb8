import { InputError, quoted } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { deleteModel } from "../store/index.js";
import { addFlowLink, addReadings, removeFlowLink, ruleOnLocations, type SeriesInput } from "../writes/index.js";
import type { Context, Fields } from "./context.js";

/**
 * Runs a change on fresh pointers, and turns the caller's mistakes into `userErrors`.
 * Another project's ids are unknown to the reader, so they need no check of their own.
 */
const mutation =
  <Args>(onFailure: object, change: (args: Args, context: Context) => Promise<object>) =>
  async (_: unknown, args: Args, context: Context) => {
    const { reader } = context;
    reader.checkMayWrite();
    await reader.refresh();
    try {
      const payload = await change(args, context);
      await reader.refresh();
      return { ...payload, userErrors: [] };
    } catch (error) {
      const mistakes: unknown[] = error instanceof AggregateError ? error.errors : [error];
      if (!mistakes.every((mistake) => mistake instanceof InputError)) throw error;
      return { ...onFailure, userErrors: mistakes.map(({ code, message, field }) => ({ code, message, field })) };
    }
  };

const noModel = (id: string) => new InputError(`No model has the id ${quoted(id)}.`, "NOT_FOUND", ["id"]);

async function revisionToRevertTo(reader: Reader, id: string, number: number) {
  if (!reader.current(id)) throw noModel(id);
  const revision = await reader.revision(id, number);
  if (!revision)
    throw new InputError(`${id} has no revision ${number}; it may have been pruned.`, "NOT_FOUND", ["revision"]);
  return revision;
}

type Ends = { from: string; to: string };

const mutations: Fields<unknown> = {
  modelDelete: mutation({}, async ({ id }: { id: string }, { reader }) => {
    if (!reader.current(id) || !(await deleteModel(reader.store.database, id))) throw noModel(id);
    return { deletedId: id };
  }),
  modelRevert: mutation({}, async ({ id, revision }: { id: string; revision: number }, { reader, importer }) => ({
    revision: await importer.revert(await revisionToRevertTo(reader, id, revision)),
  })),
  flowLinkAdd: mutation({}, async ({ from, to, medium = null }: Ends & { medium?: string | null }, { reader }) => ({
    link: await addFlowLink(reader, from, to, medium),
  })),
  flowLinkRemove: mutation({ removed: false }, async ({ from, to }: Ends, { reader }) => ({
    removed: await removeFlowLink(reader, from, to),
  })),
  locationMatchSet: mutation(
    {},
    async ({ a, b, same = null }: { a: string; b: string; same?: boolean | null }, { reader }) => ({
      location: await ruleOnLocations(reader, a, b, same),
    }),
  ),
  readingsAdd: mutation({ series: [] }, async ({ series }: { series: SeriesInput[] }, { reader }) => ({
    series: await addReadings(reader, series),
  })),
};

export const mutationFields = { Mutation: mutations };
