import type { Logger } from "pino";
import type { Session } from "../access/index.js";
import type { EntityFilter, ListArgs } from "../search/index.js";

export interface Context extends Session {
  log: Pick<Logger, "error">;
}

/** The resolvers of one type. Each names its own arguments, which the schema has checked. */
export type Fields<Source> = Record<string, (source: Source, args: never, context: Context) => unknown>;

export interface FilteredArgs extends ListArgs {
  filter?: EntityFilter | null;
}
