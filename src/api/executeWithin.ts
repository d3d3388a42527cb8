import { type ExecutionArgs, type ExecutionResult, execute, GraphQLError } from "graphql";
import type { Context } from "./context.js";

/** A list whose every item fails would otherwise answer with more errors than data. */
const MAX_ERRORS = 100;

/** Runs an operation within its request's budget. Once that has failed, the answer is that failure alone. */
export async function executeWithin(args: ExecutionArgs & { contextValue: Context }): Promise<ExecutionResult> {
  const { budget, limits } = args.contextValue.reader;
  budget.limitTo(limits);
  const result = await new Promise<ExecutionResult | undefined>((resolve, reject) => {
    if (budget.failure) return resolve(undefined);
    budget.onFailure(() => resolve(undefined));
    Promise.resolve(execute(args)).then(resolve, reject);
  });
  const { failure } = budget;
  if (!result || failure)
    return { data: null, errors: [new GraphQLError(failure?.message ?? "", { originalError: failure })] };
  return result.errors ? { ...result, errors: result.errors.slice(0, MAX_ERRORS) } : result;
}
