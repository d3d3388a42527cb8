import { InputError } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { eventNotifications, type Notification, type Subscriber, seriesNotifications } from "../live/index.js";
import type { Context } from "./context.js";

export interface SubscriberContext extends Context {
  subscriber?: Subscriber;
}

/** Each message is run as a query, whose root is what the notification loaded. */
const subscription = <Args>(
  notificationsFor: (reader: Reader, subscriber: Subscriber, args: Args) => Promise<AsyncIterable<Notification>>,
) => ({
  subscribe: (_: unknown, args: Args, { reader, subscriber }: SubscriberContext) =>
    notificationsFor(reader, subscriber as Subscriber, args),
  resolve(loaded: object | undefined) {
    if (!loaded)
      throw new InputError(
        "A subscription needs a stream: send it with `Accept: text/event-stream`, or over a WebSocket.",
      );
    return loaded;
  },
});

export const subscriptionFields = {
  Subscription: { event: subscription(eventNotifications), seriesChanged: subscription(seriesNotifications) },
};
