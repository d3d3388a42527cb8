import { ranksIn } from "../../entityColumns.js";
import type { FlowLink } from "../../FlowLinks.js";
import { flowRolesIn } from "../../flowRolesIn.js";
import { type FoundLinks, NO_FOUND_LINKS } from "../../foundLinks.js";
import type { ProjectView } from "../../ProjectView.js";
import { findCircuitLinks } from "./circuitLinks.js";
import { loadMedia, mediumBetween } from "./elementMedia.js";
import { loadLayout } from "./Layout.js";
import { findPortLinks } from "./portLinks.js";
import { Joins, type Survey } from "./Survey.js";
import { findStatedJoins, type Splitting } from "./statedJoins.js";
import { touchingPairs } from "./touchingPairs.js";
import { touchLinksOf } from "./touchLinks.js";

/**
 * The surest rule comes first, and each fills only the gaps that those before it leave. What people said plays no part
 * here: the view lays it over the result.
 */
export async function findLinks(view: ProjectView): Promise<FoundLinks> {
  const { reader, revisions } = view;
  const [roleOf, inFiles] = await Promise.all([flowRolesIn(reader, revisions), view.statedLinks()]);
  const { openPorts } = inFiles;
  const stated = inFiles.betweenPorts();
  const withPorts = new Set(openPorts.map(({ element }) => element));
  const elements = (await view.keys()).filter((key) => roleOf(key).duty !== "none" || withPorts.has(key));
  if (!elements.length) return NO_FOUND_LINKS;
  const joins = new Joins(await view.sharedElements());
  for (const link of stated) joins.add(link);
  const mediaOf = await loadMedia(reader, revisions, stated);
  const ranks = await ranksIn(reader, revisions);
  const survey: Survey = { reader, view, elements, roleOf, mediaOf, openPorts, joins, ranks };
  const otherwise: Splitting[] = [];
  for (const revision of revisions) otherwise.push(await findStatedJoins(survey, revision, stated));
  const layout = await loadLayout(survey);
  const byPorts = await findPortLinks(survey, layout);
  const touches = await touchingPairs(survey, layout, byPorts.doubted);
  const byTouch = touchLinksOf(survey, touches, stated.concat(byPorts.links));
  const byCircuits = await findCircuitLinks(survey, stated);

  const withMedium = <Link extends FlowLink>(link: Link): Link => ({
    ...link,
    medium: link.medium ?? mediumBetween(survey, link.from, link.to),
  });
  return {
    links: [...otherwise, byPorts, byTouch].flatMap(({ links }) => links.map(withMedium)).concat(byCircuits),
    likely: byPorts.likely.map(withMedium),
    splits: [...otherwise, byTouch].flatMap(({ splits }) => splits),
    media: stated.flatMap(({ from, to, medium }) => {
      const found = medium === null && mediumBetween(survey, from, to);
      return found ? [[from, to, found]] : [];
    }),
  };
}
