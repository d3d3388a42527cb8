import { type EntityKey, entityKeyOf, groupBy, quoted } from "../base/index.js";
import type { Finding, FindingCount } from "../model/index.js";
import type { Entity, Revision } from "../store/index.js";
import type { FlowLink } from "./FlowLinks.js";
import type { LinksOfPort } from "./foundLinks.js";
import { geometryBlob } from "./geometry.js";
import { viewFrom, viewOf } from "./ProjectView.js";
import type { Reader } from "./Reader.js";

/** Those of a revision's findings that came with settling, and have no entity. */
function modelFindings(reader: Reader, revision: Revision): Finding<EntityKey>[] {
  const failure = revision.geometry?.failure?.message;
  const straying = viewOf(reader, revision).strayingOf(revision);
  return [
    ...(failure ? [{ code: "GEOMETRY_FAILED", message: failure } as const] : []),
    ...(straying ? [{ code: "FAR_FROM_PROJECT", message: straying } as const] : []),
  ];
}

export function findingCountsOf(reader: Reader, revision: Revision): FindingCount[] {
  const failedBodies = revision.geometry?.failedBodies;
  return [
    ...revision.findingCounts,
    ...(failedBodies ? [{ code: "BODY_FAILED", count: failedBodies } as const] : []),
    ...modelFindings(reader, revision).map(({ code }) => ({ code, count: 1 })),
  ];
}

function storedFindings(reader: Reader, revision: Revision) {
  return reader.cache.get(
    `${revision.key} ${revision.fileKey} ${revision.geometry?.run} findings by entity`,
    async () => {
      const [ofFile, ofBodies] = [reader.fileData(revision, "findings"), geometryBlob(reader, revision, "findings")];
      const keyOf = (ordinal?: number) => (ordinal === undefined ? undefined : entityKeyOf(revision.key, ordinal));
      const all: Finding<EntityKey>[] = (await Promise.all([ofFile, ofBodies]))
        .flat()
        .map((each) => ({ ...each, entity: keyOf(each.entity) }));
      return [{ all, byEntity: groupBy(all, ({ entity }) => entity) }, all.length * 500];
    },
  );
}

/** By code. Those that come with settling are last, so a cursor keeps its place. */
export async function findingsIn(reader: Reader, revision: Revision): Promise<Finding<EntityKey>[]> {
  return (await storedFindings(reader, revision)).all.concat(modelFindings(reader, revision));
}

export async function findingsOf(reader: Reader, { key }: Entity): Promise<Finding<EntityKey>[]> {
  return (await storedFindings(reader, reader.revisionOf(key))).byEntity.get(key) ?? [];
}

export async function linksOfFinding(
  reader: Reader,
  { code, entity }: Finding<EntityKey>,
): Promise<LinksOfPort | undefined> {
  if (code !== "OPEN_PORT" || entity === undefined) return undefined;
  return (await viewFrom(reader, entity).linksOfOpenPorts()).get(entity);
}

/** That of an open port goes on to say where the port seems to lead. */
export async function messageOfFinding(reader: Reader, finding: Finding<EntityKey>): Promise<string> {
  const { link, likely = [] } = (await linksOfFinding(reader, finding)) ?? {};
  async function farEndOf({ from, to, fromPort }: FlowLink): Promise<string> {
    const { ifcClass, name, globalId } = await reader.entity(fromPort === finding.entity ? to : from);
    return `${ifcClass} ${quoted(name ?? globalId)}`;
  }
  if (link) return `${finding.message} It is taken to lead to ${await farEndOf(link)}.`;
  const offers = await Promise.all(
    likely.map(async (each) => `${await farEndOf(each)} (${Math.round(each.gap * 1000)} mm away)`),
  );
  return offers.length ? `${finding.message} It may be meant to lead to ${offers.join(" or ")}.` : finding.message;
}
