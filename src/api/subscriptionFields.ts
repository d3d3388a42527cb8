import { InputError } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { eventTidings, type Subscriber, seriesTidings, type Tidings } from "../live/index.js";
import type { Context } from "./context.js";

export interface SubscriberContext extends Context {
  subscriber?: Subscriber;
}

/** Each message is run as a query, whose root is what the tidings loaded. */
const subscription = <Args>(
  tidingsFor: (reader: Reader, subscriber: Subscriber, args: Args) => Promise<AsyncIterable<Tidings>>,
) => ({
  subscribe: (_: unknown, args: Args, { reader, subscriber }: SubscriberContext) =>
    tidingsFor(reader, subscriber as Subscriber, args),
  resolve(loaded: object | undefined) {
    if (!loaded)
      throw new InputError(
        "A subscription needs a stream: send it with `Accept: text/event-stream`, or over a WebSocket.",
      );
    return loaded;
  },
});

export const subscriptionFields = {
  Subscription: { event: subscription(eventTidings), seriesChanged: subscription(seriesTidings) },
};
