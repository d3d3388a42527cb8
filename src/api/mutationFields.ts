import { InputError } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { pointsOf } from "../search/index.js";
import type { Span } from "../series/index.js";
import type { EditInput, EditOptions, PointInput, SeriesInput, Writer } from "../writes/index.js";
import type { Context, Fields } from "./context.js";

/** Turns the caller's mistakes into `userErrors`. A caller who may not write at all gets an error instead. */
const mutation =
  <Args>(onFailure: object, change: (args: Args, writer: Writer, reader: Reader) => Promise<object>) =>
  async (_: unknown, args: Args, { reader, writer }: Context) => {
    reader.may.checkMayWrite();
    try {
      return { ...(await reader.budget.uninterrupted(() => change(args, writer, reader))), userErrors: [] };
    } catch (error) {
      const mistakes: unknown[] = error instanceof AggregateError ? error.errors : [error];
      if (!mistakes.every((mistake) => mistake instanceof InputError)) throw error;
      return { ...onFailure, userErrors: mistakes.map(({ code, message, field }) => ({ code, message, field })) };
    }
  };

type Ends = { from: string; to: string };

const mutations: Fields<unknown> = {
  modelDelete: mutation({}, async ({ id }: { id: string }, writer) => {
    await writer.deleteModel(id);
    return { deletedId: id };
  }),
  modelRevert: mutation({}, async ({ id, revision }: { id: string; revision: number }, writer) => ({
    revision: await writer.revertModel(id, revision),
  })),
  commitUndo: mutation({}, async ({ id, note }: { id: string; note?: string | null }, writer) => ({
    commit: await writer.undoCommit(id, note ?? undefined),
  })),
  identitySet: mutation({}, async ({ entity, was = null }: { entity: string; was?: string | null }, writer) => ({
    entity: await writer.setIdentity(entity, was),
  })),
  flowLinkAdd: mutation({}, async ({ from, to, medium = null }: Ends & { medium?: string | null }, writer) => ({
    link: await writer.addFlowLink(from, to, medium),
  })),
  flowLinkRemove: mutation({ removed: false }, async ({ from, to }: Ends, writer) => ({
    removed: await writer.removeFlowLink(from, to),
  })),
  locationMatchSet: mutation(
    {},
    async ({ a, b, same = null }: { a: string; b: string; same?: boolean | null }, writer) => ({
      location: await writer.matchLocations(a, b, same),
    }),
  ),
  entitiesEdit: mutation(
    { edits: [] },
    async ({ edits, ...options }: { edits: EditInput[] } & EditOptions, writer) => ({
      edits: await writer.editEntities(edits, options),
    }),
  ),
  readingsAdd: mutation({ series: [] }, async ({ series }: { series: SeriesInput[] }, writer) => ({
    series: await writer.addReadings(series),
  })),
  readingsDelete: mutation({ deletedCount: 0 }, async ({ series, ...span }: { series: string } & Span, writer) => ({
    deletedCount: await writer.deleteReadings(series, span),
  })),
  pointsMap: mutation(
    { points: [] },
    async ({ project, points }: { project: string; points: PointInput[] }, writer, reader) => {
      await writer.tiePoints(project, points);
      return {
        async points() {
          const known = new Map((await pointsOf(reader, project)).map((each) => [each.point, each]));
          return points.map(({ point }) => known.get(point) ?? { project, point });
        },
      };
    },
  ),
  pointsForget: mutation(
    { deletedCount: 0 },
    async ({ project, points }: { project: string; points: string[] }, writer) => ({
      deletedCount: await writer.forgetPoints(project, points),
    }),
  ),
};

export const mutationFields = { Mutation: mutations };
