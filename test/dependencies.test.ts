import { readFileSync } from "node:fs";
import semver from "semver";
import { expect, it } from "vitest";
import { pathOf } from "./support/ifc.js";

// @fastify/static and light-my-request are pinned for this: their later versions bring packages that need Node 22.
it("every package that is needed at run time supports the oldest Node that Plenum names", () => {
  const { packages } = JSON.parse(readFileSync(pathOf("package-lock.json"), "utf8"));
  const oldest = semver.minVersion(packages[""].engines.node);
  const unfit = Object.entries(packages).filter(
    ([, { dev, engines }]) => !dev && !semver.satisfies(oldest, engines?.node ?? "*"),
  );
  expect(unfit.map(([name]) => name)).toEqual([]);
});
