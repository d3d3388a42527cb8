import type { ReactNode } from "react";
import { Link } from "wouter";
import { useAddress } from "../address";
import { count } from "../words";

export interface Column<Row> {
  title: string;
  cell(row: Row): ReactNode;
  /** The field that a click on the title sorts by. */
  sort?: string;
  className?: string;
}

export function Table<Row>({ label, columns, rows }: { label: string; columns: Column<Row>[]; rows: readonly Row[] }) {
  const { address, hrefWith } = useAddress();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard.
    <section className="scrolls" tabIndex={0} aria-label={`${label}, as a table`}>
      <table>
        <thead>
          <tr>
            {columns.map(({ title, sort, className }, column) => {
              const order =
                sort && address.sort === sort ? (address.descending ? "descending" : "ascending") : undefined;
              return (
                <th key={column} scope="col" className={className} aria-sort={order}>
                  {sort ? (
                    <Link href={hrefWith({ sort, descending: order === "ascending" ? "1" : null })}>{title}</Link>
                  ) : (
                    title
                  )}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={index}>
              {columns.map(({ cell, className }, column) => (
                <td key={column} className={className}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

interface Page {
  totalCount: number;
  nodes: readonly unknown[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export function Pager({ page, parameter = "after" }: { page: Page; parameter?: string }) {
  const { address, hrefWith } = useAddress();
  return (
    <footer className="pager">
      <span>
        {page.nodes.length < page.totalCount
          ? `${count(page.nodes.length)} of ${count(page.totalCount)}`
          : `${count(page.totalCount)} in all`}
      </span>
      {address[parameter] && (
        <Link className="button" href={hrefWith({ [parameter]: null })}>
          First page
        </Link>
      )}
      {page.pageInfo.hasNextPage && (
        <Link className="button" href={hrefWith({ [parameter]: page.pageInfo.endCursor })}>
          Next page
        </Link>
      )}
    </footer>
  );
}
