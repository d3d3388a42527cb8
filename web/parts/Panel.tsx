import { type ReactNode, useId } from "react";
import { Link } from "wouter";
import { hrefOf, projectOf, useAddress } from "../address";
import type { Query } from "../api/useQuery";

export function ShowQuery({ query, of }: { query: Query<unknown>; of: string }) {
  const { address } = useAddress();
  const href = hrefOf({
    view: "query",
    project: address.project ?? (address.id && projectOf(address.id)),
    query: query.text,
    variables: JSON.stringify(query.variables, null, 2),
  });
  return (
    <Link className="show-query" href={href} aria-label={`Show query for ${of}`}>
      Show query
    </Link>
  );
}

export const Empty = ({ children }: { children: ReactNode }) => <p className="empty">{children}</p>;

export const Loading = () => (
  <div className="loading" role="status" aria-label="Loading">
    <i />
    <i />
    <i />
  </div>
);

/** What a query gave; until then that it is loading, or why it failed. */
export function Loaded<Data>({ query, children }: { query: Query<Data>; children(data: Data): ReactNode }) {
  if (query.error) {
    return (
      <div className="problem" role="alert">
        <p>{query.error.message}</p>
        {query.error.code !== "BAD_USER_INPUT" && (
          <button type="button" onClick={query.retry}>
            Try again
          </button>
        )}
      </div>
    );
  }
  return query.data === undefined ? <Loading /> : children(query.data);
}

interface PanelProps {
  title: string;
  actions?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Panel({ title, actions, className = "", children }: PanelProps) {
  const id = useId();
  return (
    <section className={`panel ${className}`} aria-labelledby={id} tabIndex={-1}>
      <header>
        <h2 id={id}>{title}</h2>
        <div className="actions">{actions}</div>
      </header>
      {children}
    </section>
  );
}

export function QueryPanel<Data>({
  query,
  children,
  actions,
  ...rest
}: Omit<PanelProps, "children"> & { query: Query<Data>; children(data: Data): ReactNode }) {
  return (
    <Panel
      {...rest}
      actions={
        <>
          {actions}
          <ShowQuery query={query} of={rest.title} />
        </>
      }
    >
      <Loaded query={query}>{children}</Loaded>
    </Panel>
  );
}

export const Problem = ({ text }: { text: string | undefined }) =>
  text && (
    <span className="problem" role="alert">
      {text}
    </span>
  );

export const Notices = ({ query }: { query: Query<unknown> }) =>
  query.notices.map(({ message }) => (
    <p key={message} className="note warning">
      {message}
    </p>
  ));
