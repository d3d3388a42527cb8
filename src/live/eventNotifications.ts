import type { Reader } from "../building/index.js";
import { cursorOfEvent, type EventArgs, eventNumberAt } from "../search/index.js";
import type { Notification, Subscriber } from "./Subscriber.js";

const PAGE = 100;

/** Checks the arguments, and then gives each event in order, from `after` or else from now on. */
export async function eventNotifications(
  first: Reader,
  subscriber: Subscriber,
  { project, kinds, after }: EventArgs,
): Promise<AsyncIterable<Notification>> {
  let told = (await eventNumberAt(first, after)) ?? first.eventScope(project, kinds).last;
  async function* missed(reader: Reader): AsyncGenerator<Notification> {
    const scope = reader.eventScope(project, kinds);
    while (told < scope.last) {
      const from = told;
      const events = await reader.cache.shared.get(`events ${JSON.stringify(scope)} ${from}`, async () => {
        const found = await reader.reads.events(scope, from, PAGE);
        return [found, found.length * 300];
      });
      for (const event of events) {
        yield { key: `event ${event.number}`, load: async () => ({ cursor: cursorOfEvent(event), node: event }) };
        told = event.number;
      }
      if (events.length < PAGE) told = scope.last;
    }
  }
  return (async function* () {
    yield* missed(first);
    while (await subscriber.nextRound()) yield* missed(subscriber.reader());
  })();
}
