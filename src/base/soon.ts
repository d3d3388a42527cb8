/** What is at hand comes without a promise, which saves GraphQL much work. */
export type Soon<Value> = Value | Promise<Value>;

export const whenReady = <Value, Result>(value: Soon<Value>, use: (value: Value) => Soon<Result>): Soon<Result> =>
  value instanceof Promise ? value.then(use) : use(value);

export const allReady = <Value>(values: Soon<Value>[]): Soon<Value[]> =>
  values.some((value) => value instanceof Promise) ? Promise.all(values) : (values as Value[]);
