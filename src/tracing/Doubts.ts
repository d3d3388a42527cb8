import { type EntityKey, unique } from "../base/index.js";
import type { Network } from "../network/index.js";

const MESSAGES = {
  NOT_CONNECTED: "This element has no link, so nothing is known of what feeds it or hangs on it.",
  UNKNOWN_MEDIUM: "",
  SERVICE_LEFT_OUT:
    "This is not a full isolation: these have a service that the steps leave on, and may still be live or under pressure. Ask without `media` and `isolators` for all steps.",
  NOTHING_TO_SHUT: "No valve, damper, switch or breaker that can be used is known on any way out of the enclosed part.",
  SOURCE_ENCLOSED: "These sources are still joined to it. Stop them too, or find an isolator that the model lacks.",
  STILL_POWERED:
    "These pumps, fans or plant are shut in, but keep their power and may start. Stop them too. Name them in `of` for their steps.",
  PASSED_OVER:
    "These were not counted as isolators, because of their kind, such as check or air-release valve. If the model has that wrong, name them in `isolators`.",
  OPEN_PORTS: "These ports in the enclosed part lead nowhere in the model. On site, something may be joined to them.",
  LOOSE_ENDS: "The network stops at these pipes, ducts, cables or devices in the enclosed part. On site it goes on.",
  NO_SOURCE:
    "No source is known for a service that these carry, so nor is who loses that service. Name one in `sources`.",
  SOURCE_GUESSED:
    "Nothing marks a source, so these were taken for one. If that is wrong, name the right one in `sources`.",
  KNOCK_ON:
    "These pumps, fans or plant stop, and the model does not link what they serve. Who loses that is not listed.",
  OPEN_BEYOND: "A line that is cut off leaves the model at these. Whoever it serves beyond them is not listed.",
  UNLINKED_CONSUMERS:
    "These are like some that are cut off, but the model links them to nothing. They may be cut off too.",
  UNKNOWN_DIRECTION:
    "The way of the flow is not known at these. Some that seem to be fed from the other side may in truth stand still.",
  INFERRED:
    "The answer rests on links that were inferred at these elements. Check them on site; `flowLinkAdd` confirms one, and `flowLinkRemove` rejects it.",
  NOT_SETTLED: "Links are still being worked out since the last import. Ask again once `Project.settled` is true.",
};

export type IsolationDoubtCode = keyof typeof MESSAGES;

export interface IsolationDoubt {
  code: IsolationDoubtCode;
  message: string;
  /** What it is about, in order of id. */
  keys: EntityKey[];
}

/** Gathers what an answer cannot vouch for. */
export class Doubts {
  private readonly found: IsolationDoubt[] = [];

  constructor(private readonly network: Network) {}

  add(code: IsolationDoubtCode, keys: EntityKey[], message = MESSAGES[code]): void {
    this.found.push({ code, message, keys });
  }

  /** There is no doubt without a node. */
  about(code: IsolationDoubtCode, nodes: Iterable<number>, message?: string): void {
    const keys = unique(nodes)
      .sort((a, b) => a - b)
      .map((node) => this.network.keyOf(node));
    if (keys.length) this.add(code, keys, message);
  }

  /** Those about safety come first. */
  get all(): IsolationDoubt[] {
    const order = Object.keys(MESSAGES);
    return this.found.toSorted((a, b) => order.indexOf(a.code) - order.indexOf(b.code));
  }
}
