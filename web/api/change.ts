import type { TadaDocumentNode } from "gql.tada";
import { graphql } from "./graphql";
import { ServerError } from "./server";
import { askOnce, useQuery } from "./useQuery";

const MAY_WRITE = graphql("query MayWrite { mayWrite mayImport }");

/** False until it is known, so that a control never shows to one who may only read. */
export const useMayWrite = (): boolean => useQuery(MAY_WRITE, {}).data?.mayWrite ?? false;

/** The same for importing and deleting models, and for changing requirements. */
export const useMayImport = (): boolean => useQuery(MAY_WRITE, {}).data?.mayImport ?? false;

interface Payload {
  userErrors: readonly { code: string; message: string }[];
}

/** Runs a mutation, and throws what it refuses. */
export async function change<Data extends Record<string, Payload>, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<void> {
  const refusals = Object.values(await askOnce(document, variables)).flatMap(({ userErrors }) => userErrors);
  if (refusals.length) throw new ServerError(refusals.map(({ message }) => message).join(" "), refusals[0]?.code);
}
