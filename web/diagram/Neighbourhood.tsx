import type { ResultOf } from "gql.tada";
import { useMemo } from "react";
import { graphql } from "../api/graphql";
import { useQuery } from "../api/useQuery";
import type { Named } from "../parts/links";
import { Empty, QueryPanel } from "../parts/Panel";
import { counted } from "../words";
import { Diagram } from "./Diagram";
import type { Box, Drawing, Line } from "./drawing";
import { boxOf } from "./Schematic";

const NEIGHBOURS = graphql(`query Neighbourhood($id: ID!) {
  element(id: $id) {
    id name ifcClass
    parent { id name ifcClass }
    parts(first: 12) { totalCount nodes { id name ifcClass } }
    ports { id name ifcClass flowDirection systemType connectedTo { flowDirection owner { id name ifcClass } } }
  }
}`);
type Element = NonNullable<ResultOf<typeof NEIGHBOURS>["element"]>;

const MAX_PORTS = 24;

function drawingOf(element: Element): Drawing {
  const boxes = new Map<string, Box>([[element.id, boxOf(element, "focus")]]);
  const lines: Line[] = [];
  function draw(entity: Named): string {
    if (!boxes.has(entity.id)) boxes.set(entity.id, boxOf(entity, "plain"));
    return entity.id;
  }
  if (element.parent) lines.push({ from: draw(element.parent), to: element.id, kind: "part" });
  for (const part of element.parts.nodes) lines.push({ from: element.id, to: draw(part), kind: "part" });
  for (const port of element.ports.slice(0, MAX_PORTS)) {
    const isInlet = port.flowDirection === "SINK";
    const along = (inner: string, outer: string) => (isInlet ? { from: outer, to: inner } : { from: inner, to: outer });
    const side = isInlet ? "Inlet" : port.flowDirection === "SOURCE" ? "Outlet" : "Port";
    boxes.set(port.id, { ...boxOf(port, "port"), detail: port.connectedTo.length ? side : `${side}, open` });
    lines.push({ ...along(element.id, port.id), kind: "part" });
    for (const { owner, flowDirection } of port.connectedTo) {
      if (owner)
        lines.push({
          ...along(port.id, draw(owner)),
          kind: side !== "Port" && flowDirection !== port.flowDirection ? "flow" : "uncertain",
        });
    }
  }
  return { boxes: [...boxes.values()], lines };
}

function Around({ element }: { element: Element }) {
  const drawing = useMemo(() => drawingOf(element), [element]);
  const left = element.parts.totalCount - element.parts.nodes.length + Math.max(0, element.ports.length - MAX_PORTS);
  if (!drawing.lines.length) return <Empty>The file gives it no parts and no ports.</Empty>;
  return (
    <>
      <Diagram drawing={drawing} label="Its parts, its ports and what they join" />
      {left > 0 && <p className="note">And {counted(left, "more part or port", "more parts or ports")}.</p>}
    </>
  );
}

export const Neighbourhood = ({ id }: { id: string }) => (
  <QueryPanel title="Neighbourhood" query={useQuery(NEIGHBOURS, { id })}>
    {({ element }) => element && <Around element={element} />}
  </QueryPanel>
);
