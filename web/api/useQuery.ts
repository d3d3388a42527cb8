import { print } from "@0no-co/graphql.web";
import type { TadaDocumentNode } from "gql.tada";
import useSWR, { mutate as mutateAll } from "swr";
import { ask, type Notice, type ServerError } from "./server";

export interface Query<Data> {
  text: string;
  variables: unknown;
  data: Data | undefined;
  error: ServerError | undefined;
  notices: readonly Notice[];
  retry(): void;
}

export const ASK_ONCE = { shouldRetryOnError: false, revalidateOnFocus: false };

export const askOnce = async <Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data> => (await ask<Data>(print(document), variables)).data;

/** With no variables it waits. `keep` shows the last answer until the next one comes. */
export function useQuery<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | undefined,
  { keep = false } = {},
): Query<Data> {
  const text = print(document);
  const { data, error, mutate } = useSWR(variables && [text, variables], () => ask<Data>(text, variables), {
    ...ASK_ONCE,
    keepPreviousData: keep,
  });
  return { text, variables, data: data?.data, notices: data?.notices ?? [], error, retry: () => void mutate() };
}

export interface Rows<Row> {
  rows: Row[];
  /** False where there are more than a page should hold. */
  isWhole: boolean;
}

const MAX_PAGES = 20;

type ListIn<Data, Row> = (
  data: Data,
) => { nodes: readonly Row[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } } | null | undefined;

/** Follows a list's cursor, which the query takes as `$after`. */
export async function askAllPages<Data, Variables, Row>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  listIn: ListIn<Data, Row>,
  maxPages = Infinity,
): Promise<Rows<Row>> {
  const rows: Row[] = [];
  let after: string | null = null;
  for (let page = 0; page < maxPages; page++) {
    const list = listIn(await askOnce(document, { ...variables, after }));
    rows.push(...(list?.nodes ?? []));
    if (!list?.pageInfo.hasNextPage) return { rows, isWhole: true };
    after = list.pageInfo.endCursor;
  }
  return { rows, isWhole: false };
}

export function useAllPages<Data, Variables, Row>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | undefined,
  listIn: ListIn<Data, Row>,
): Query<Rows<Row>> {
  const text = print(document);
  const askAll = () => askAllPages(document, variables as Variables, listIn, MAX_PAGES);
  const { data, error, mutate } = useSWR(variables && [text, variables, "all"], askAll, ASK_ONCE);
  return { text, variables, data, error, notices: [], retry: () => void mutate() };
}

/** Asks again for all that is on the page. */
export const refreshAll = (): Promise<unknown> => mutateAll(() => true);
