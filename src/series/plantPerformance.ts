import type { EntityKey } from "../base/index.js";
import type { Reader } from "../building/index.js";
import { findProperty, materialsIn, singleNumber, siValueOf } from "../model/index.js";
import { dimensionOf, toSi } from "../standard/index.js";
import type { Entity } from "../store/index.js";
import type { Calendar } from "./Calendar.js";
import { type CopInterval, coefficientOfPerformance, type Means, type Meter } from "./coefficientOfPerformance.js";
import { seriesNamed, seriesOf } from "./seriesOf.js";
import type { Span, TimeSeries } from "./TimeSeries.js";

/** The standard names the fuel flow both ways. */
const FUEL_FLOWS = ["Pset_DistributionPortPHistoryGas.FlowRate", "Pset_DistributionPortPHistoryPipe.Flowrate"];

/** Gathers the series that an element's coefficient of performance comes from. */
export async function copOf(reader: Reader, element: Entity, calendar: Calendar, span: Span): Promise<CopInterval[]> {
  if (span.from != null && span.to != null) calendar.checkSpan(span.from, span.to);

  /** For each interval, from the first of the series that has readings in it. */
  async function meansOf(candidates: TimeSeries[], scale: (series: TimeSeries) => number = () => 1): Promise<Means> {
    const all = await Promise.all(
      candidates.map((series) => series.intervals(calendar, span, (value) => toSi(value, series.unit) * scale(series))),
    );
    return new Map(all.reverse().flatMap((intervals) => intervals.map(({ start, mean }) => [start, mean] as const)));
  }

  async function candidatesOf(entity: Entity, dimension: string, names: string[]): Promise<TimeSeries[]> {
    const all = (await seriesOf(reader, entity)).filter(({ unit }) => !unit || dimensionOf(unit) === dimension);
    return names.flatMap((name) => seriesNamed(all, { name }));
  }
  const named = async (entity: Entity, dimension: string, ...names: string[]) =>
    meansOf(await candidatesOf(entity, dimension, names));
  async function fuelMeters(port: Entity): Promise<Meter[]> {
    const library = await reader.fileData(reader.revisionOf(port.key), "library");
    const sets = materialsIn(library, port.material?.definition).flatMap((material) => material.sets);
    const numberOf = (name: string) => {
      const property = findProperty(sets, name);
      return (property && singleNumber(siValueOf(property.fact))) ?? 0;
    };
    const kilograms = ({ unit }: TimeSeries) =>
      !unit || unit.siSymbol === "kg/s" ? 1 : unit.siSymbol === "m³/s" ? numberOf("MassDensity") : 0;
    const joules = (series: TimeSeries) => kilograms(series) * numberOf("LowerHeatingValue");
    const flows = (await seriesOf(reader, port)).filter(
      (series) => FUEL_FLOWS.includes(`${series.set}.${series.name}`) && joules(series) > 0,
    );
    return flows.length ? [{ key: port.key, means: await meansOf(flows, joules) }] : [];
  }

  /** A part with no input of its own may have parts that do. */
  async function partPowersOf(whole: Entity, seen: Set<EntityKey>): Promise<Meter[]> {
    const parts = (await reader.allLinked(whole, whole.parts)).filter(({ key }) => !seen.has(key) && seen.add(key));
    const powers = await Promise.all(
      parts.map(async (part) => {
        const series = await candidatesOf(part, "W", ["InputPower"]);
        const own = { key: part.key, means: await meansOf(series) };
        const inner = own.means.size ? [] : await partPowersOf(part, seen);
        // A meter that is silent all through the span is missing too.
        return series.length && !inner.some(({ means }) => means.size) ? [own] : inner;
      }),
    );
    return powers.flat();
  }

  const [stated, capacity, ownPower, partPowers, fuelPowers] = await Promise.all([
    named(element, "", "CoefficientOfPerformance"),
    named(element, "W", "CompressorCapacity", "Capacity"),
    named(element, "W", "InputPower"),
    partPowersOf(element, new Set([element.key])),
    Promise.resolve(reader.allLinked(element, element.ports)).then((ports) => Promise.all(ports.map(fuelMeters))),
  ]);
  return coefficientOfPerformance({ stated, capacity, ownPower, partPowers, fuelPowers: fuelPowers.flat() });
}
