import { print } from "@0no-co/graphql.web";
import type { TadaDocumentNode } from "gql.tada";
import useSWR from "swr";
import { ask, type ServerError } from "./server";

export interface Query<Data> {
  text: string;
  variables: unknown;
  data: Data | undefined;
  error: ServerError | undefined;
  retry(): void;
}

export const askOnce = <Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: Variables,
): Promise<Data> => ask(print(document), variables);

export function useQuery<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Query<Data> {
  const text = print(document);
  const { data, error, mutate } = useSWR([text, variables], () => ask<Data>(text, variables), {
    shouldRetryOnError: false,
    revalidateOnFocus: false,
  });
  return { text, variables, data, error, retry: () => void mutate() };
}
