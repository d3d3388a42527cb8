import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import { unwrapResolverError } from "@apollo/server/errors";
import * as disabled from "@apollo/server/plugin/disabled";
import { GraphQLError } from "graphql";
import type { Logger } from "pino";
import type { Numbers } from "../settings/settings.js";
import { buildSchema } from "./buildSchema.js";
import type { Context } from "./context.js";
import { type PublicError, publicError } from "./publicError.js";
import { checkQueryCost } from "./queryLimits.js";

/** These tell `userErrors` apart; at the top level each is a caller's mistake like any other. */
const MISTAKES = ["NOT_FOUND", "WRONG_KIND"];

const costLimit = (limits: Numbers): ApolloServerPlugin<Context> => ({
  requestDidStart: async () => ({
    async didResolveOperation({ schema, document, operation, request }) {
      try {
        if (operation) checkQueryCost(schema, document, operation, request.variables ?? {}, limits);
      } catch (error) {
        throw new GraphQLError((error as Error).message, {
          originalError: error as Error,
          extensions: { code: "BAD_USER_INPUT", http: { status: 400 } },
        });
      }
    },
  }),
});

/** Nothing here depends on NODE_ENV, and nothing is loaded from or sent to the network. */
export function createApi(limits: Numbers, logger: Logger, prefix = ""): ApolloServer<Context> {
  const told = new WeakMap<object, PublicError>();
  return new ApolloServer<Context>({
    schema: buildSchema(prefix),
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // A GET can only read, no cookie grants anything, and a POST must be JSON, which a foreign page cannot send unasked.
    csrfPrevention: false,
    plugins: [
      costLimit(limits),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginInlineTraceDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
    formatError(formatted, error) {
      const cause = unwrapResolverError(error);
      if (cause instanceof GraphQLError && !formatted.path) return formatted;
      // A batch that fails does so for every field in it, and is logged once.
      const known =
        told.get(Object(cause)) ??
        publicError(cause, (err, reference) => logger.error({ err, reference }, "unexpected error"));
      told.set(Object(cause), known);
      const { message, code, reference } = known;
      return {
        ...formatted,
        message,
        extensions: { code: MISTAKES.includes(code) ? "BAD_USER_INPUT" : code, reference },
      };
    },
  });
}
