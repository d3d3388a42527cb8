import type {
  DocumentNode,
  ExecutionArgs,
  ExecutionResult,
  FormattedExecutionResult,
  GraphQLSchema,
  OperationDefinitionNode,
} from "graphql";
import { createSourceEventStream, GraphQLError, getOperationAST, parse, validate } from "graphql";
import { LRUCache } from "lru-cache";
import type { Session } from "../access/index.js";
import { InputError, type Limits } from "../base/index.js";
import { pastIsReadOnly } from "../building/index.js";
import { type Hub, type Notification, Subscriber } from "../live/index.js";
import type { Snapshot } from "../store/index.js";
import type { Context } from "./context.js";
import { executeWithin } from "./executeWithin.js";
import { checkQueryCost, checkQuerySize, checkVariables } from "./queryLimits.js";
import { shownError } from "./shownError.js";

export interface StreamRequest {
  query: string;
  operationName?: string | null;
  variables?: Record<string, unknown> | null;
}

/** A caller who stays connected. */
export interface StreamCaller {
  hub: Hub;
  log: Context["log"];
  /** Equal for callers who may see the same. */
  rightsText: string;
  /** When the token runs out, if it does. */
  expiresAt?: number;
  /** Both throw once the caller's rights have lapsed. */
  check(snapshot: Snapshot): void;
  open(snapshot: Snapshot): Session;
}

export interface AnswerStream {
  answers: AsyncGenerator<FormattedExecutionResult>;
  stop(): void;
}

const MOST_SHARED_ANSWERS = 2000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Runs operations that come over a stream, with the same limits and errors as those that come one by one. */
export class Streams {
  private readonly documents = new LRUCache<string, DocumentNode>({
    maxSize: 2 ** 20,
    sizeCalculation: (_, query) => query.length + 100,
  });
  private readonly shared = new WeakMap<Snapshot, Map<string, Promise<FormattedExecutionResult | undefined>>>();

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  /** Throws a GraphQLError or an InputError for a request that cannot run. */
  prepare({ query, operationName, variables }: StreamRequest): ExecutionArgs & { operation: OperationDefinitionNode } {
    const { schema, limits } = this;
    checkVariables(variables);
    let document = this.documents.get(query);
    if (!document) {
      checkQuerySize(query, limits);
      document = parse(query);
      const [error] = validate(schema, document, undefined, { maxErrors: 1 });
      if (error) throw error;
      this.documents.set(query, document);
    }
    const operation = getOperationAST(document, operationName);
    if (!operation) throw new InputError("`operationName` must name one of the query's operations.");
    checkQueryCost(schema, document, operation, variables ?? {}, limits);
    return { schema, document, operation, operationName, variableValues: variables };
  }

  /** Resolves once a subscription is listening, so that it misses nothing that comes afterwards. */
  async start(request: StreamRequest, caller: StreamCaller, session: Session): Promise<AnswerStream> {
    const { log } = caller;
    const single = (answer: () => Promise<FormattedExecutionResult>, stop = () => {}) => ({
      answers: (async function* () {
        yield await answer();
      })(),
      stop,
    });
    let subscriber: Subscriber | undefined;
    try {
      const args = this.prepare(request);
      if (args.operation.operation !== "subscription")
        return single(
          () => answerOf(args, { ...session, log }),
          () => session.reader.budget.clientLeft(),
        );
      if (session.reader.pastTime !== undefined) throw pastIsReadOnly();
      subscriber = new Subscriber(caller.hub, (snapshot) => this.openWithLimits(caller, snapshot).reader, caller.check);
      session.reader.budget.limitTo(this.limits);
      const source = await createSourceEventStream({ ...args, contextValue: { ...session, log, subscriber } });
      if (!(Symbol.asyncIterator in source)) throw source.errors?.[0];
      // A subscription reads what it missed with this reader too, for however long that takes.
      session.reader.budget.limitTo({ ...this.limits, requestSeconds: Infinity });
      const key = JSON.stringify([request.query, request.operationName, request.variables, caller.rightsText]);
      return {
        answers: this.answersTo(source as AsyncIterable<Notification>, { args, key, caller, subscriber }),
        stop: () => subscriber?.end(),
      };
    } catch (error) {
      subscriber?.end();
      return single(async () => failedAnswer(error, log));
    }
  }

  private openWithLimits(caller: StreamCaller, snapshot: Snapshot): Session {
    const session = caller.open(snapshot);
    session.reader.budget.limitTo(this.limits);
    return session;
  }

  private async *answersTo(
    source: AsyncIterable<Notification>,
    {
      args,
      key,
      caller,
      subscriber,
    }: { args: ExecutionArgs; key: string; caller: StreamCaller; subscriber: Subscriber },
  ): AsyncGenerator<FormattedExecutionResult> {
    const { hub, log, expiresAt = Infinity } = caller;
    const expired = () => subscriber.end(new InputError("The token has expired.", "UNAUTHENTICATED"));
    const timer =
      expiresAt - Date.now() < LONGEST_TIMER_MS ? setTimeout(expired, expiresAt - Date.now()).unref() : undefined;
    try {
      for await (const notification of source) {
        if (!subscriber.goesOn()) return;
        const { snapshot } = hub;
        caller.check(snapshot);
        const answer = await this.sharedAnswer(snapshot, `${key} ${notification.key}`, async () => {
          const session = this.openWithLimits(caller, snapshot);
          await session.reader.budget.pace();
          const rootValue = await notification.load(session.reader);
          return rootValue && answerOf({ ...args, rootValue }, { ...session, log });
        });
        if (answer) yield answer;
      }
    } catch (error) {
      yield failedAnswer(error, log);
    } finally {
      clearTimeout(timer);
      subscriber.end();
    }
  }

  private sharedAnswer(snapshot: Snapshot, key: string, make: () => Promise<FormattedExecutionResult | undefined>) {
    const answers = this.shared.get(snapshot) ?? new Map<string, ReturnType<typeof make>>();
    this.shared.set(snapshot, answers);
    const known = answers.get(key);
    if (known) return known;
    const answer = make();
    if (answers.size < MOST_SHARED_ANSWERS) answers.set(key, answer);
    // It is kept for those who are woken in the same round.
    answer.then(
      () => setTimeout(() => answers.delete(key), 1000).unref(),
      () => answers.delete(key),
    );
    return answer;
  }
}

async function answerOf(args: ExecutionArgs, context: Context): Promise<FormattedExecutionResult> {
  const { data, errors }: ExecutionResult = await executeWithin({ ...args, contextValue: context });
  const notices = context.reader.notices.all;
  return {
    data,
    errors: errors?.map((error) => shownError(error.toJSON(), error, context.log)),
    extensions: notices.length ? { notices } : undefined,
  };
}

export function failedAnswer(error: unknown, log: Context["log"]): FormattedExecutionResult {
  if (!(error instanceof GraphQLError)) return { errors: [shownError({ message: "" }, error, log)] };
  return { errors: [{ extensions: { code: "BAD_USER_INPUT" }, ...shownError(error.toJSON(), error, log) }] };
}
