import { groupBy, unique } from "../../base/index.js";
import { dutyIn, isPassage } from "../../model/index.js";
import { DIRECTED, otherEnd, positionsAt } from "../graph/index.js";
import type { LinkServices, NetworkFacts, Service } from "./findServices.js";

/** The way of the flow on each link, as it is stated and then as far as it follows. */
export class Directions {
  /** By link: 1 from `from` to `to`, -1 the other way, 0 if it is not known. */
  readonly senses: Int8Array;

  constructor(
    private readonly facts: NetworkFacts,
    private readonly services: LinkServices,
  ) {
    this.senses = Int8Array.from(facts.graph.flags, (flags) => flags & DIRECTED);
  }

  /** 1 if a link leads out of a node, -1 if into it, and 0 if that is not known. */
  outOf(node: number, link: number): number {
    const sense = this.senses[link] as number;
    return this.facts.graph.from[link] === node ? sense : -sense;
  }

  set(node: number, link: number, outwards: number): void {
    this.senses[link] = this.facts.graph.from[link] === node ? outwards : -outwards;
  }

  /** Those that are not split, by service. */
  linksOf(node: number): Map<number, number[]> {
    const { graph } = this.facts;
    const links = positionsAt(graph, node).map((at) => graph.incident[at] as number);
    return groupBy(links, (link) => this.services.ofLink[link] as number);
  }

  /** What goes in comes out: where all links but one lead the same way, the last leads the other. */
  balance(): void {
    const { graph, roleOf, openPorts } = this.facts;
    const waiting: number[] = [];
    this.senses.forEach((sense, link) => {
      if (sense === 0) waiting.push(graph.from[link] as number, graph.to[link] as number);
    });
    for (const node of waiting) {
      if (roleOf(node).isTray || !isPassage(roleOf(node).duty)) continue;
      const byService = this.linksOf(node);
      for (const [index, links] of byService) {
        const service = this.services.list[index] as Service;
        // Where two media meet, what one lacks may come from the other.
        const isMixed = [...byService.keys()].some(
          (other) => other !== index && this.services.list[other]?.carrier === service.carrier,
        );
        if (isMixed || !isPassage(dutyIn(roleOf(node), service.carrier))) continue;
        const [last, another] = links.filter((link) => this.senses[link] === 0);
        if (last === undefined || another !== undefined) continue;
        const open = (openPorts.get(node) ?? []).map((direction) =>
          direction === "SOURCE" ? 1 : direction === "SINK" ? -1 : 0,
        );
        const ways = unique([...links.filter((link) => link !== last).map((link) => this.outOf(node, link)), ...open]);
        if (ways.length !== 1 || !ways[0]) continue;
        this.set(node, last, -ways[0]);
        waiting.push(otherEnd(graph, last, node));
      }
    }
  }
}
