import type { GraphQLResolveInfo } from "graphql";
import type { Logger } from "pino";
import type { Session } from "../access/index.js";
import type { Reader } from "../building/index.js";
import type { EntityFilter, ListArgs } from "../search/index.js";

export interface Context extends Session {
  log: Pick<Logger, "error">;
  /** The fields beneath which another state of the building is read, as beneath a change's `before`. */
  otherReaders?: Map<GraphQLResolveInfo["path"], Reader>;
}

/** The resolvers of one type. Each names its own arguments, which the schema has checked. */
export type Fields<Source> = Record<
  string,
  (source: Source, args: never, context: Context, info: GraphQLResolveInfo) => unknown
>;

export interface FilteredArgs extends ListArgs {
  filter?: EntityFilter | null;
}

/** Makes all that is asked of a field's value be answered by another reader, if one is given. Gives the reader to use. */
export function readerBelow(context: Context, { path }: GraphQLResolveInfo, reader: Reader | undefined): Reader {
  if (!reader) return context.reader;
  context.otherReaders ??= new Map();
  context.otherReaders.set(path, reader);
  return reader;
}

/** The context that one field is resolved in. */
export function contextAt<Given extends Partial<Context> | undefined>(
  context: Given,
  { path }: GraphQLResolveInfo,
): Given {
  for (let at = context?.otherReaders && path.prev; at; at = at.prev) {
    const reader = context?.otherReaders?.get(at);
    if (reader) return { ...context, reader };
  }
  return context;
}
