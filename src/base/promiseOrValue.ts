/** What is at hand comes without a promise, which saves GraphQL much work. */
export type PromiseOrValue<Value> = Value | Promise<Value>;

export const whenReady = <Value, Result>(
  value: PromiseOrValue<Value>,
  use: (value: Value) => PromiseOrValue<Result>,
): PromiseOrValue<Result> => (value instanceof Promise ? value.then(use) : use(value));

export const allReady = <Value>(values: PromiseOrValue<Value>[]): PromiseOrValue<Value[]> =>
  values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);
