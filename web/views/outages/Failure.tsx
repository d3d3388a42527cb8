import type { ResultOf } from "gql.tada";
import { useMemo } from "react";
import { idsIn, projectOf, useAddress } from "../../address";
import { graphql } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Building } from "../../building/Building";
import { COLOURS, type Marks, NO_MARKS } from "../../building/marks";
import { useViewpoint } from "../../building/useViewpoint";
import { Loaded, ShowQuery } from "../../parts/Panel";
import { nameOf, offWords } from "../../words";
import { Collected } from "./Collected";
import { Doubts } from "./Doubts";
import { Losses } from "./Losses";
import { DOUBT, marksOfOutage, OUTAGE, PLACED, type Placed, storeyOf, storeysLosing } from "./outage";

const FAILURE = graphql(
  `query Failure($of: [ID!]!, $after: String) {
  elements(filter: { ids: $of }, first: 1000) { nodes { ...Placed } }
  outage(of: $of) { doubts { ...Doubt } ...Losses }
}`,
  [PLACED, DOUBT, OUTAGE],
);

const ROLES = {
  fails: { colour: COLOURS.focus, label: "Fails" },
  stops: { colour: COLOURS.act, label: "Stops in turn" },
  helps: { colour: COLOURS.reached, label: "Would help" },
};

function marksOf({ elements, outage }: ResultOf<typeof FAILURE>): Marks {
  if (!outage) return NO_MARKS;
  const pin = (element: Placed, { colour }: { colour: string }, note: string) =>
    [element, { colour, pin: "", note }] as const;
  return marksOfOutage({
    outage,
    pinned: [
      ...outage.chain.nodes.map(({ element }) => pin(element, ROLES.stops, `${nameOf(element)} stops`)),
      ...outage.remedies.map(({ element }) =>
        pin(element, ROLES.helps, `${offWords(element.ifcClass).turnOn} ${nameOf(element)}`),
      ),
      ...elements.nodes.map((element) => pin(element, ROLES.fails, `${nameOf(element)} fails`)),
    ],
    legend: Object.values(ROLES),
  });
}

/** What stops if an element fails, with those that the address adds to it. */
export function Failure({ id }: { id: string }) {
  const { address } = useAddress();
  const query = useQuery(FAILURE, { of: [id, ...idsIn(address.with)], after: address.after });
  const { data } = query;
  const marks = useMemo(() => (data ? marksOf(data) : NO_MARKS), [data]);
  const [project, failing] = [projectOf(id), data?.elements.nodes ?? []];
  const viewpoint = useViewpoint(project, failing.map(storeyOf)[0]);
  return (
    <>
      <div className="toolbar">
        <Collected parameter="with" label="Add one that fails too" filter={{ project, classes: ["IfcElement"] }} />
        <div className="actions">
          <ShowQuery query={query} of="the failure" />
        </div>
      </div>
      <Loaded query={query}>
        {({ outage }) =>
          outage && (
            <>
              {failing.some(({ off }) => off) && (
                <p className="note warning">
                  What is marked as off has failed already. Its losses are not listed again.
                </p>
              )}
              <Doubts doubts={outage.doubts} />
              <div className="columns details">
                {viewpoint.filter && (
                  <Building
                    title="Who goes without"
                    viewpoint={viewpoint}
                    marks={marks}
                    flagged={[...failing.flatMap((each) => storeyOf(each) ?? []), ...storeysLosing(outage)]}
                  />
                )}
                <div className="stack side">
                  <Losses outage={outage} />
                </div>
              </div>
            </>
          )
        }
      </Loaded>
    </>
  );
}
