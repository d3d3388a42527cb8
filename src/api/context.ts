import type { Logger } from "pino";
import type { EntityFilter } from "../filter/readFilter.js";
import type { Importer } from "../imports/Importer.js";
import type { ListArgs } from "../query/entityList.js";
import type { Reader } from "../query/Reader.js";

export interface Context {
  reader: Reader;
  importer: Importer;
  log: Pick<Logger, "error">;
}

/** The resolvers of one type. Each names its own arguments, which the schema has checked. */
export type Fields<Source> = Record<string, (source: Source, args: never, context: Context) => unknown>;

export interface FilteredArgs extends ListArgs {
  filter?: EntityFilter | null;
}
