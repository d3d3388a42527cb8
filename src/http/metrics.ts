import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Sessions } from "../access/index.js";

/** No label names a project, a model or a caller. */
export function createMetrics(sessions: Pick<Sessions, "usage">) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  const gauge = (name: string, help: string, read: () => number) =>
    new Gauge({
      name,
      help,
      registers,
      collect() {
        this.set(read());
      },
    });
  gauge("plenum_cache_bytes", "Estimated size of the caches.", () => sessions.usage.cacheBytes);
  gauge(
    "plenum_imports_pending",
    "Imports that are uploading, waiting or running.",
    () => sessions.usage.importsPending,
  );
  gauge("plenum_subscribers", "Subscriptions that are open.", () => sessions.usage.subscribers);
  new Counter({
    name: "plenum_database_calls_total",
    help: "Statements sent to Neo4j, those that write an import aside.",
    registers,
    collect() {
      this.reset();
      this.inc(sessions.usage.databaseCalls);
    },
  });
  const requests = new Histogram({
    name: "plenum_http_request_duration_seconds",
    help: "Time to answer a request.",
    labelNames: ["method", "route", "status"],
    registers,
    buckets: [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30, 300],
  });
  return { registry, requests };
}
