import { Link } from "wouter";
import { hrefOf, projectOf, useAddress } from "../../address";
import { Building } from "../../building/Building";
import { useViewpoint } from "../../building/useViewpoint";
import { TooLarge } from "../../diagram/Schematic";
import { MediumChoice } from "../../parts/MediumChoice";
import { Empty, Loaded, Panel, QueryPanel } from "../../parts/Panel";
import { Table } from "../../parts/Table";
import { counted } from "../../words";
import { Collected } from "./Collected";
import { placedColumns } from "./columns";
import { Doubts } from "./Doubts";
import { IsolationSchematic, MAX_DRAWN } from "./IsolationSchematic";
import { Losses, Places } from "./Losses";
import { storeyOf, storeysLosing } from "./outage";
import { type Isolation as Answer, actionLabel, onlyCrossed, type Step, useIsolation } from "./useIsolation";

const MAX_STEPS = 200;

const Steps = ({ isolation: { steps, enclosed } }: { isolation: Answer }) => (
  <Panel title={counted(steps.length, "step")}>
    {steps.length ? (
      <Table<Step>
        label="Steps"
        rows={steps.slice(0, MAX_STEPS)}
        columns={[
          { title: "Do", cell: (step) => `${steps.indexOf(step) + 1}.\u00a0${actionLabel(step)}` },
          ...placedColumns((step: Step) => step.element),
        ]}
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

function LossesOf({ isolation: { outage, affectedLocations } }: { isolation: Answer }) {
  const isWhole = affectedLocations.totalCount === affectedLocations.nodes.length;
  const crossed = isWhole ? onlyCrossed(affectedLocations.nodes, outage.locations.nodes) : [];
  return (
    <Losses outage={outage}>
      {crossed.length > 0 && (
        <div className="note">
          No consumer is known to be cut off in these, though the work reaches them:
          <Places places={crossed} />
        </div>
      )}
    </Losses>
  );
}

export function Isolation({ id }: { id: string }) {
  const { address } = useAddress();
  const { asked, query, elements, isolation, marks } = useIsolation(id);
  const project = projectOf(id);
  const viewpoint = useViewpoint(project, elements.map(storeyOf)[0]);
  const size = (isolation?.enclosed.totalCount ?? 0) + (isolation?.affected?.totalCount ?? 0);
  const flagged = isolation && [
    ...isolation.steps.flatMap((step) => storeyOf(step.element) ?? []),
    ...storeysLosing(isolation.outage),
  ];
  return (
    <>
      <div className="toolbar">
        <MediumChoice id={id} />
        <Collected parameter="with" label="Add one to work on" filter={{ project, classes: ["IfcElement"] }} />
        <div className="actions">
          <Link className="button" href={hrefOf({ view: "sheet", id, medium: address.medium, with: address.with })}>
            Sheet to print
          </Link>
        </div>
      </div>
      <Loaded query={query}>
        {() =>
          isolation && (
            <>
              <Doubts doubts={isolation.doubts} />
              <div className="columns details">
                {viewpoint.filter && (
                  <Building title="Where to go" viewpoint={viewpoint} marks={marks} flagged={flagged ?? []} />
                )}
                <div className="stack side">
                  <Steps isolation={isolation} />
                  <LossesOf isolation={isolation} />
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
