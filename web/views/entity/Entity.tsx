import { Link } from "wouter";
import { elementsHref, entityHref, hrefOf, projectOf, useAddress } from "../../address";
import { graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Choices } from "../../parts/Choices";
import { EntityLink } from "../../parts/links";
import { Empty, Loaded } from "../../parts/Panel";
import { classLabel, nameOf } from "../../words";
import { OffBadge } from "../outages/columns";
import { Failure } from "../outages/Failure";
import { Isolation } from "../outages/Isolation";
import { Details } from "./Details";
import { Series } from "./Series";
import { Trace } from "./Trace";

const HEAD = graphql(
  `query Head($id: ID!) {
  entity(id: $id) {
    __typename ...Named template
    ... on Element { off building { ...Named } storey { ...Named } space { ...Named } }
  }
}`,
  [NAMED],
);

const TABS = {
  details: "Details",
  trace: "Trace",
  failure: "What if this fails?",
  isolation: "Isolate",
  series: "Readings",
};

export function Entity({ id }: { id: string }) {
  const { tab = "details" } = useAddress().address;
  return (
    <Loaded query={useQuery(HEAD, { id })}>
      {({ entity }) => {
        if (!entity)
          return (
            <>
              <h1>Not found</h1>
              <Empty>
                Nothing has this id; a later revision may have removed it.{" "}
                <Link href={elementsHref(projectOf(id))}>See the project's elements</Link>
              </Empty>
            </>
          );
        const isElement = entity.__typename === "Element";
        const places = isElement ? [entity.building, entity.storey, entity.space].flatMap((place) => place ?? []) : [];
        const tabs = Object.entries(TABS).filter(([name]) => isElement || name === "details" || name === "series");
        return (
          <>
            <header className="page-head entity">
              <h1>{nameOf(entity)}</h1>
              <span className="badge">{classLabel(entity.ifcClass)}</span>
              {isElement && <OffBadge element={entity} />}
              {entity.template && <span className="badge warning">Template of a type</span>}
              {id.includes("@") && <span className="badge warning">As in revision {id.split("@").at(-1)}</span>}
              <ol className="crumbs">
                {places.map((place) => (
                  <li key={place.id}>
                    <EntityLink entity={place} />
                  </li>
                ))}
              </ol>
              {isElement && !id.includes("@") && (
                <Link className="button" href={hrefOf({ view: "labels", id })}>
                  QR label
                </Link>
              )}
            </header>
            <Choices
              label="Views of it"
              look="tabs"
              choices={tabs.map(([name, label]) => ({ label, href: entityHref(id, name), current: name === tab }))}
            />
            {tab === "trace" ? (
              <Trace id={id} />
            ) : tab === "failure" ? (
              <Failure id={id} />
            ) : tab === "isolation" ? (
              <Isolation id={id} />
            ) : tab === "series" ? (
              <Series id={id} />
            ) : (
              <Details id={id} isElement={isElement} />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
