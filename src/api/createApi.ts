import { ApolloServer, type ApolloServerOptions, type ApolloServerPlugin } from "@apollo/server";
import { unwrapResolverError } from "@apollo/server/errors";
import * as disabled from "@apollo/server/plugin/disabled";
import { GraphQLError, type GraphQLSchema } from "graphql";
import type { Logger } from "pino";
import { BudgetError, type Limits } from "../base/index.js";
import { buildSchema } from "./buildSchema.js";
import type { Context } from "./context.js";
import { executeWithin } from "./executeWithin.js";
import { type PublicError, publicError } from "./publicError.js";
import { checkQueryCost } from "./queryLimits.js";

/** These tell `userErrors` apart; at the top level each is a caller's mistake like any other. */
const MISTAKES = ["NOT_FOUND", "WRONG_KIND"];

/** A larger answer is written out a piece at a time. */
const LARGE_ANSWER_BYTES = 2 ** 20;

export interface HttpContext extends Context {
  /** Takes over an answer, in place of which Apollo gives an empty one. */
  sendInPieces(answer: object): void;
}

/** A failed budget belongs to no one field. */
const causeOf = (error: unknown) =>
  error instanceof GraphQLError && error.originalError instanceof BudgetError
    ? error.originalError
    : unwrapResolverError(error);

type Explain = (cause: unknown, log: Context["log"]) => PublicError;

const requestRules = (limits: Limits, explain: Explain): ApolloServerPlugin<HttpContext> => ({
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
      for (const error of errors) if (error.path) explain(unwrapResolverError(error), contextValue.log);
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
export function createApi(limits: Limits, logger: Logger, prefix = ""): ApolloServer<HttpContext> {
  const told = new WeakMap<object, PublicError>();
  // A batch that fails does so for every field in it, and is logged once.
  const explain: Explain = (cause, log) => {
    const known =
      told.get(Object(cause)) ??
      publicError(cause, (err, reference) => log.error({ err, reference }, "unexpected error"));
    told.set(Object(cause), known);
    return known;
  };
  return new ApolloServer<HttpContext>({
    gateway: ownExecution(buildSchema(prefix)),
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // A GET can only read, no cookie grants anything, and a POST must be JSON, which a foreign page cannot send unasked.
    csrfPrevention: false,
    plugins: [
      requestRules(limits, explain),
      disabled.ApolloServerPluginCacheControlDisabled(),
      disabled.ApolloServerPluginInlineTraceDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
    ],
    formatError(formatted, error) {
      const cause = causeOf(error);
      if (cause instanceof GraphQLError && !formatted.path) return formatted;
      const { message, code, reference } = explain(cause, logger);
      return {
        ...formatted,
        message,
        extensions: { code: MISTAKES.includes(code) ? "BAD_USER_INPUT" : code, reference },
      };
    },
  });
}
