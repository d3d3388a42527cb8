import { lazy, type ReactNode, Suspense } from "react";
import { useAddress } from "../address";
import { Choices } from "../parts/Choices";
import { Empty, Loaded, Loading, Panel } from "../parts/Panel";
import { Select } from "../parts/Select";
import { type Marks, NO_MARKS } from "./marks";
import { Plan } from "./Plan";
import type { Viewpoint } from "./useViewpoint";

const Scene = lazy(async () => ({ default: (await import("./scene/Scene")).Scene }));

const MAX_SIDE_BY_SIDE = 7;

function StoreyChoice({
  viewpoint: { storeys, storey, is3d },
  flagged,
}: {
  viewpoint: Viewpoint;
  flagged: readonly string[];
}) {
  const { hrefWith, go } = useAddress();
  const options = [
    ...(is3d ? [["", "All storeys"] as const] : []),
    ...storeys.map(
      ({ id, ids, label }) => [id, ids.some((each) => flagged.includes(each)) ? `${label} ●` : label] as const,
    ),
  ];
  const shown = storey?.id ?? "";
  return options.length > MAX_SIDE_BY_SIDE ? (
    <Select label="Storey" value={shown} options={options} onChange={(id) => go({ storey: id, room: null })} />
  ) : (
    options.length > 0 && (
      <Choices
        label="Storey"
        look="segments"
        choices={options.map(([id, label]) => ({
          label,
          href: hrefWith({ storey: id, room: null }),
          current: id === shown,
        }))}
      />
    )
  );
}

export const Legend = ({ marks: { legend, remark } }: { marks: Marks }) =>
  (legend.length > 0 || remark) && (
    <ul className="legend" aria-label="What the colours mean">
      {legend.map(({ colour, label }) => (
        <li key={colour}>
          <i className="swatch" style={{ background: colour }} />
          {label}
        </li>
      ))}
      {remark && <li>{remark}</li>}
    </ul>
  );

interface Props {
  title: string;
  viewpoint: Viewpoint;
  marks?: Marks;
  /** The storeys that have something to see. */
  flagged?: readonly string[];
  className?: string;
  actions?: ReactNode;
}

/** A project as a plan or in 3D. */
export function Building({ title, viewpoint, marks = NO_MARKS, flagged = [], className = "", actions }: Props) {
  const { hrefWith } = useAddress();
  const { project, query, models, storey, is3d } = viewpoint;
  const ways = [
    { label: "Plan", href: hrefWith({ show: null }), current: !is3d },
    { label: "3D", href: hrefWith({ show: "3d" }), current: is3d },
  ];
  const choices = models.length > 0 && (
    <>
      <StoreyChoice viewpoint={viewpoint} flagged={flagged} />
      <Choices label="Show it as" look="segments" choices={ways} />
    </>
  );
  function picture() {
    if (is3d)
      return (
        <Suspense fallback={<Loading />}>
          <Scene models={models} storey={storey?.id} marks={marks} />
        </Suspense>
      );
    return storey ? (
      <Plan project={project} storey={storey} marks={marks} />
    ) : (
      <Empty>The models have no storeys, so there is no plan. Try 3D.</Empty>
    );
  }
  return (
    <Panel
      title={title}
      className={`building ${className}`}
      actions={
        <>
          {actions}
          {choices}
        </>
      }
    >
      <Loaded query={query}>
        {() =>
          models.length ? (
            <>
              <div className="stage">{picture()}</div>
              <Legend marks={marks} />
            </>
          ) : (
            <Empty>No model has shapes to draw yet.</Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}
