import { ApolloServer, type ApolloServerOptions, type ApolloServerPlugin } from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { GraphQLError, type GraphQLSchema } from "graphql";
import type { Logger } from "pino";
import type { Limits } from "../base/index.js";
import type { Context } from "./context.js";
import { executeWithin } from "./executeWithin.js";
import { checkQueryCost } from "./queryLimits.js";
import { explainedError, shownError } from "./shownError.js";

/** A larger answer is written out a piece at a time. */
const LARGE_ANSWER_BYTES = 2 ** 20;

export interface HttpContext extends Context {
  /** Takes over an answer, in place of which Apollo gives an empty one. */
  sendInPieces(answer: object): void;
}

const requestRules = (limits: Limits): ApolloServerPlugin<HttpContext> => ({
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
    // Only here is the request's own log at hand.
    async didEncounterErrors({ errors, contextValue }) {
      for (const error of errors) if (error.path) explainedError(error, contextValue.log);
    },
    async willSendResponse({ response: { body }, contextValue }) {
      if (body.kind !== "single") return;
      const result = body.singleResult;

      const notices = contextValue.reader.notices.all;
      if (notices.length) result.extensions = { ...result.extensions, notices };
      if (contextValue.reader.budget.answerBytes < LARGE_ANSWER_BYTES || !result.data) return;
      contextValue.sendInPieces(result);
      body.singleResult = { data: null };
    },
  }),
});

/** Posing as a gateway is Apollo's way to let a server run operations itself. */
const ownExecution = (schema: GraphQLSchema): NonNullable<ApolloServerOptions<HttpContext>["gateway"]> => ({
  onSchemaLoadOrUpdate(take) {
    take({ apiSchema: schema, coreSupergraphSdl: "" });
    return () => {};
  },
  load: async () => ({
    executor: ({ document, request, context }) =>
      executeWithin({
        schema,
        document,
        operationName: request.operationName,
        variableValues: request.variables,
        contextValue: context as HttpContext,
      }),
  }),
  stop: async () => {},
});

/** Nothing here depends on NODE_ENV, and nothing is loaded from or sent to the network. */
export function createApi(schema: GraphQLSchema, limits: Limits, logger: Logger): ApolloServer<HttpContext> {
  return new ApolloServer<HttpContext>({
    gateway: ownExecution(schema),
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // A GET can only read, no cookie grants anything, and a POST must be JSON, which a foreign page cannot send unasked.
    csrfPrevention: false,
    plugins: [
      requestRules(limits),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginInlineTraceDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
    formatError: (formatted, error) => shownError(formatted, error, logger),
  });
}
