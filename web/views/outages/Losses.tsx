import type { ReactNode } from "react";
import { OffButton } from "../../edit/OffButton";
import { EntityLink, EntityLinks, type Named } from "../../parts/links";
import { Empty, Panel } from "../../parts/Panel";
import { Pager, Table } from "../../parts/Table";
import { count, counted, mediaLabel, offWords } from "../../words";
import { placedColumns } from "./columns";
import type { Outage } from "./outage";

type Loss = Outage["consumers"]["nodes"][number];

const FEW_PLACES = 60;

export function Places({ places, total = places.length }: { places: readonly Named[]; total?: number }) {
  return (
    <>
      <EntityLinks entities={places.slice(0, FEW_PLACES)} />
      {places.length > FEW_PLACES && (
        <details>
          <summary>{count(total - FEW_PLACES)} more</summary>
          <EntityLinks entities={places.slice(FEW_PLACES)} />
          {total > places.length && `These are the first ${count(places.length)} of ${count(total)}.`}
        </details>
      )}
    </>
  );
}

const Chain = ({ chain }: Pick<Outage, "chain">) => (
  <Panel title="What stops in turn">
    <ol className="lines sentences">
      {chain.nodes.map(({ element, media, because, consumersCutOff }) => (
        <li key={element.id}>
          <EntityLink entity={element} /> loses {mediaLabel(media).toLowerCase()}
          {because && (
            <>
              , because <EntityLink entity={because} /> stops
            </>
          )}
          .{consumersCutOff > 0 && ` That cuts off ${counted(consumersCutOff, "consumer")}.`}
        </li>
      ))}
      {chain.totalCount > chain.nodes.length && (
        <li className="muted">
          These are the first {chain.nodes.length} of {count(chain.totalCount)}.
        </li>
      )}
    </ol>
  </Panel>
);

const Remedies = ({ remedies }: Pick<Outage, "remedies">) => (
  <Panel title="What would help">
    <ul className="lines sentences">
      {remedies.map(({ element, restores }) => (
        <li key={element.id} className="buttons">
          <span>
            {offWords(element.ifcClass).turnOn} <EntityLink entity={element} />, for{" "}
            {counted(restores.totalCount, "consumer")}.
          </span>
          <OffButton element={element} />
        </li>
      ))}
    </ul>
  </Panel>
);

const LOSS_COLUMNS = [
  ...placedColumns((loss: Loss) => loss.element),
  {
    title: "Goes without",
    cell: ({ media, because }: Loss) => (
      <>
        {mediaLabel(media)}
        {because && (
          <small>
            <EntityLink entity={because} /> stops
          </small>
        )}
      </>
    ),
  },
];

/** `children` follow the places that lose a service. */
export function Losses({ outage, children }: { outage: Outage; children?: ReactNode }) {
  const { chain, remedies, locations, consumers, complete } = outage;
  return (
    <>
      {chain.totalCount > 0 && <Chain chain={chain} />}
      {remedies.length > 0 && <Remedies remedies={remedies} />}
      {(locations.totalCount > 0 || children) && (
        <Panel title="Places without service">
          {locations.totalCount > 0 && (
            <div className="note">
              <Places places={locations.nodes} total={locations.totalCount} />
            </div>
          )}
          {children}
        </Panel>
      )}
      <Panel title="Loses service">
        {consumers.totalCount ? (
          <>
            <Table label="Loses service" rows={consumers.nodes} columns={LOSS_COLUMNS} />
            <Pager page={consumers} />
          </>
        ) : (
          <Empty>{complete ? "No consumer loses a service." : "No consumer is known to, but see the doubts."}</Empty>
        )}
      </Panel>
    </>
  );
}
