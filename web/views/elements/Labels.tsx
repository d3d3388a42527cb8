import { useEffect, useState } from "react";
import { Button } from "react-aria-components";
import { encode } from "uqr";
import { hrefOf, useAddress } from "../../address";
import { graphql, NAMED } from "../../api/graphql";
import { useQuery } from "../../api/useQuery";
import { Empty, Loaded } from "../../parts/Panel";
import { Pager } from "../../parts/Table";
import { classLabel, nameOf } from "../../words";
import { filterOf } from "./listFilter";

/** Five sheets of 3 by 8. */
const LABELS = graphql(
  `query Labels($filter: EntityFilter, $after: String) {
  elements(filter: $filter, orderBy: [{ field: SPACE }, { field: NAME }], first: 120, after: $after) {
    totalCount pageInfo { hasNextPage endCursor } nodes { ...Named space { ...Named } storey { name } }
  }
}`,
  [NAMED],
);

function QrCode({ text, label }: { text: string; label: string }) {
  const [code, setCode] = useState<ReturnType<typeof encode>>();
  // Each in a task of its own: a page of them at once would hold the browser up.
  useEffect(() => {
    const timer = setTimeout(() => setCode(encode(text, { ecc: "M", border: 3 })));
    return () => clearTimeout(timer);
  }, [text]);
  if (!code) return null;
  const squares = code.data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg viewBox={`0 0 ${code.size} ${code.size}`} role="img" aria-label={label} shapeRendering="crispEdges">
      <path d={squares.join("")} />
    </svg>
  );
}

export function Labels({ project }: { project: string }) {
  const { address } = useAddress();
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname);
  return (
    <>
      <header className="page-head on-screen">
        <h1>QR labels</h1>
        <span className="muted">Each opens its asset's page. They fit A4 sheets of 24, each 70 by 37 mm.</span>
        <div className="actions">
          <Button className="button primary" onPress={() => window.print()}>
            Print
          </Button>
        </div>
      </header>
      {isLocal && (
        <p className="settling warning">
          These lead to {location.host}, which a phone cannot reach. Open Plenum at the address that phones will use,
          and print them from there.
        </p>
      )}
      <Loaded query={useQuery(LABELS, { filter: filterOf(project, address), after: address.after })}>
        {({ elements }) =>
          !elements.totalCount ? (
            <Empty>There is nothing to label.</Empty>
          ) : (
            <>
              <ul className="paper labels">
                {elements.nodes.map((element) => (
                  <li key={element.id}>
                    <QrCode
                      text={new URL(hrefOf({ view: "entity", id: element.id, asOf: null }), location.href).href}
                      label={`QR code of ${nameOf(element)}`}
                    />
                    <p>
                      <strong>{nameOf(element)}</strong>
                      <span>{classLabel(element.ifcClass)}</span>
                      <span>{element.space ? nameOf(element.space) : element.storey?.name}</span>
                    </p>
                  </li>
                ))}
              </ul>
              <Pager page={elements} />
            </>
          )
        }
      </Loaded>
    </>
  );
}
