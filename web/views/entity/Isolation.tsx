import { Link } from "wouter";
import { hrefOf, projectOf, useAddress } from "../../address";
import { Building } from "../../building/Building";
import { useViewpoint } from "../../building/useViewpoint";
import { TooLarge } from "../../diagram/Schematic";
import { EntityLink, EntityLinks, type Named } from "../../parts/links";
import { MediumChoice } from "../../parts/MediumChoice";
import { Empty, Loaded, Panel, QueryPanel } from "../../parts/Panel";
import { Pager, Table } from "../../parts/Table";
import { classLabel, counted } from "../../words";
import { Doubts } from "./Doubts";
import { IsolationSchematic, MAX_DRAWN } from "./IsolationSchematic";
import { type Isolation as Answer, actionLabel, type Placed, placesOf, storeyOf, useIsolation } from "./useIsolation";

const [MAX_STEPS, MAX_PLACES] = [200, 60];

const PLACED_COLUMNS = [
  {
    title: "Element",
    className: "wraps",
    cell: (element: Placed) => (
      <>
        <EntityLink entity={element} />
        <small>{[classLabel(element.ifcClass), element.tag].filter(Boolean).join(" · ")}</small>
      </>
    ),
  },
  {
    title: "Where",
    cell: ({ space, container, storey }: Placed) => (
      <>
        <EntityLink entity={space ?? container} />
        {space && <small>{storey?.name}</small>}
      </>
    ),
  },
];

const Steps = ({ isolation: { steps, enclosed } }: { isolation: Answer }) => (
  <Panel title={counted(steps.length, "step")}>
    {steps.length ? (
      <Table<Placed & { what: string }>
        label="Steps"
        rows={steps
          .slice(0, MAX_STEPS)
          .map((step, index) => ({ ...step.element, what: `${index + 1}.\u00a0${actionLabel(step)}` }))}
        columns={[{ title: "Do", cell: ({ what }) => what }, ...PLACED_COLUMNS]}
      />
    ) : (
      <Empty>Nothing is known that can be shut or switched off around it.</Empty>
    )}
    {steps.length > MAX_STEPS && (
      <p className="note warning">These are only the first {MAX_STEPS}. The sheet to print has them all.</p>
    )}
    <p className="note">{counted(enclosed.totalCount, "element is", "elements are")} isolated, itself included.</p>
  </Panel>
);

const Places = ({ places }: { places: readonly Named[] }) => (
  <>
    <EntityLinks entities={places.slice(0, MAX_PLACES)} />
    {places.length > MAX_PLACES && `These are the first ${MAX_PLACES}.`}
  </>
);

function Losses({ isolation }: { isolation: Answer }) {
  const { affected, complete } = isolation;
  const { losing, crossed } = placesOf(isolation);
  return (
    <>
      {losing.length + crossed.length > 0 && (
        <Panel title="Places without service">
          {losing.length > 0 && (
            <div className="note">
              <Places places={losing} />
            </div>
          )}
          {crossed.length > 0 && (
            <div className="note">
              No outlet or unit is known to be cut off in these, though the work reaches them:
              <Places places={crossed} />
            </div>
          )}
        </Panel>
      )}
      <Panel title="Loses service">
        {!affected ? (
          <Empty>No source of supply is known, so this cannot be told.</Empty>
        ) : !affected.totalCount ? (
          <Empty>{complete ? "No other equipment loses its supply." : "None is known, but see the doubts."}</Empty>
        ) : (
          <>
            <Table label="Loses service" rows={affected.nodes} columns={PLACED_COLUMNS} />
            <Pager page={affected} />
          </>
        )}
      </Panel>
    </>
  );
}

export function Isolation({ id }: { id: string }) {
  const { medium } = useAddress().address;
  const { asked, query, element, isolation, marks } = useIsolation(id);
  const viewpoint = useViewpoint(projectOf(id), element ? storeyOf(element) : undefined);
  const size = (isolation?.enclosed.totalCount ?? 0) + (isolation?.everyAffected?.totalCount ?? 0);
  const flagged = [
    ...(isolation?.steps.map((step) => storeyOf(step.element)) ?? []),
    ...(isolation ? placesOf(isolation).losing.flatMap((place) => [place.id, place.parent?.id]) : []),
  ].filter((storey) => storey !== undefined);
  return (
    <>
      <div className="toolbar">
        <MediumChoice id={id} />
        <div className="actions">
          <Link className="button" href={hrefOf({ view: "sheet", id, medium })}>
            Sheet to print
          </Link>
        </div>
      </div>
      <Loaded query={query}>
        {() =>
          isolation && (
            <>
              {isolation.doubts.length > 0 && (
                <Panel title="What the model cannot tell" className="doubts">
                  <Doubts doubts={isolation.doubts} />
                </Panel>
              )}
              <div className="columns details">
                {viewpoint.filter && (
                  <Building title="Where to go" viewpoint={viewpoint} marks={marks} flagged={flagged} />
                )}
                <div className="stack side">
                  <Steps isolation={isolation} />
                  <Losses isolation={isolation} />
                </div>
                <QueryPanel title="Schematic" query={query}>
                  {() =>
                    size > MAX_DRAWN ? (
                      <TooLarge size={counted(size, "element")} />
                    ) : (
                      <IsolationSchematic asked={asked} />
                    )
                  }
                </QueryPanel>
              </div>
            </>
          )
        }
      </Loaded>
    </>
  );
}
