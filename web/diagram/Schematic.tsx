import type { FragmentOf } from "gql.tada";
import { useMemo } from "react";
import { Link } from "wouter";
import { entityHref, useAddress } from "../address";
import { graphql } from "../api/graphql";
import type { Named } from "../parts/links";
import { Empty } from "../parts/Panel";
import { classLabel, counted, nameOf } from "../words";
import { Diagram } from "./Diagram";
import type { Box, Drawing, Role } from "./drawing";
import { foldRuns } from "./foldRuns";

export const LINK = graphql(`fragment Link on FlowLink {
  direction basis
  from { id name ifcClass sameAs { id } }
  to { id name ifcClass sameAs { id } }
}`);
type FlowLink = FragmentOf<typeof LINK>;

/** More than these make a picture that nobody can read. */
export const MAX_LINKS = 1000;
const MAX_BOXES = 250;

export const boxOf = (entity: Named, role: Role): Box => ({
  id: entity.id,
  title: nameOf(entity),
  detail: classLabel(entity.ifcClass),
  href: entityHref(entity.id),
  role,
});

export const TooLarge = ({ size }: { size: string }) => (
  <Empty>With {size}, this is too large to draw. The table lists it all.</Empty>
);

function drawingOf(links: readonly FlowLink[], roles: ReadonlyMap<string, Role>, unfolded: boolean): Drawing {
  const boxes = new Map<string, Box>();
  const conduits = new Set<string>();
  // The copies of an element that several models hold are one box.
  function boxIdOf(element: FlowLink["from"]): string {
    const ids = [element.id, ...element.sameAs.map(({ id }) => id)].sort();
    const [id = element.id] = ids;
    const stated = ids.flatMap((each) => roles.get(each) ?? []);
    const role = stated.includes("focus") ? "focus" : (stated[0] ?? "plain");
    boxes.set(id, { ...boxOf(element, role), id });
    if (/Segment$|Fitting$/.test(element.ifcClass) && !["focus", "shut", "switchOff"].includes(role)) conduits.add(id);
    return id;
  }
  const lines = links.map((link) => ({
    from: boxIdOf(link.from),
    to: boxIdOf(link.to),
    kind:
      link.direction === "DIRECTED" && ["FILE", "USER"].includes(link.basis)
        ? ("flow" as const)
        : ("uncertain" as const),
  }));
  const distinct = [...new Map(lines.map((line) => [JSON.stringify(line), line])).values()];
  return foldRuns({ boxes: [...boxes.values()], lines: distinct }, ({ id }) => !unfolded && conduits.has(id));
}

export function Schematic({
  links,
  roles,
  label,
}: {
  links: readonly FlowLink[];
  roles: ReadonlyMap<string, Role>;
  label: string;
}) {
  const { address, hrefWith } = useAddress();
  const unfolded = Boolean(address.pipes);
  const drawing = useMemo(() => drawingOf(links, roles, unfolded), [links, roles, unfolded]);
  return (
    <>
      {drawing.boxes.length > MAX_BOXES ? (
        <TooLarge size={counted(drawing.boxes.length, "element")} />
      ) : (
        <Diagram drawing={drawing} label={label} direction="TB" />
      )}
      <p className="note">
        <Link href={hrefWith({ pipes: unfolded ? null : "1" })}>
          {unfolded ? "Fold pipes and fittings away" : "Show every pipe and fitting"}
        </Link>
      </p>
    </>
  );
}
