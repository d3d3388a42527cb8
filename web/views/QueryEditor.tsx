import "graphiql/setup-workers/vite";
import "graphiql/style.css";
import { GraphiQL } from "graphiql";
import { type ComponentProps, useRef } from "react";
import { hrefOf, useAddress } from "../address";
import { post } from "../api/server";

const FIRST_QUERY = `{
  elements(filter: { classes: ["IfcCoolingTower"] }) {
    nodes {
      name
      parts {
        nodes {
          name
          ifcClass
        }
      }
    }
  }
}
`;

const fetcher = post as NonNullable<ComponentProps<typeof GraphiQL>["fetcher"]>;
/** The address holds the query, so nothing of the last visit may take its place. */
const NO_STORAGE = { getItem: () => null, setItem() {}, removeItem() {}, clear() {}, length: 0 };

export function QueryEditor({ theme }: { theme: "light" | "dark" }) {
  const { address } = useAddress();
  const edited = useRef(address);
  function keep(change: { query?: string; variables?: string }) {
    edited.current = { ...edited.current, ...change };
    history.replaceState(null, "", hrefOf(edited.current));
  }
  return (
    <div className="editor">
      <h1 className="unseen">Query</h1>
      <GraphiQL
        fetcher={fetcher}
        storage={NO_STORAGE}
        forcedTheme={theme}
        initialQuery={address.query ?? FIRST_QUERY}
        initialVariables={address.variables}
        onEditQuery={(query) => keep({ query })}
        onEditVariables={(variables) => keep({ variables })}
      />
    </div>
  );
}
