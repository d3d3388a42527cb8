import useSWR from "swr";
import { useLocation } from "wouter";
import { entityHref, hrefOf, useAddress } from "../address";
import { fetchRoute, routeOf } from "../api/server";
import { ASK_ONCE, type Query } from "../api/useQuery";
import { Empty, Loaded } from "../parts/Panel";
import type { Marks } from "./marks";
import { PlanCanvas } from "./PlanCanvas";
import { type Shape, shapesOf } from "./planShapes";
import type { Storey } from "./useViewpoint";

export function usePlan(project: string, storey: Storey | undefined): Query<Shape[]> {
  const route = storey && routeOf(project, "plan.geojson", { storey: storey.id });
  const load = async (path: string) => shapesOf(await (await fetchRoute(path)).json());
  // Comparing two large plans takes longer than drawing the new one.
  const { data, error, mutate } = useSWR(route, load, { ...ASK_ONCE, compare: Object.is });
  return { text: "", variables: {}, data, error, notices: [], retry: () => void mutate() };
}

export function Plan({ project, storey, marks }: { project: string; storey: Storey; marks: Marks }) {
  const [{ address, hrefWith }, [, navigate]] = [useAddress(), useLocation()];
  const isOwnPage = address.view === "building";
  function open({ id, layer }: Shape) {
    const room = { storey: storey.id, room: id };
    navigate(
      layer !== "room" ? entityHref(id) : isOwnPage ? hrefWith(room) : hrefOf({ view: "building", project, ...room }),
    );
  }
  return (
    <Loaded query={usePlan(project, storey)}>
      {(shapes) =>
        shapes.length ? (
          <PlanCanvas
            key={storey.id}
            label={`Plan of ${storey.label}`}
            shapes={shapes}
            marks={marks}
            chosenRoom={address.room}
            takesWheel={isOwnPage}
            onPick={open}
          />
        ) : (
          <Empty>No model draws anything on {storey.label}.</Empty>
        )
      }
    </Loaded>
  );
}
