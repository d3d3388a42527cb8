import { hashOfSecret, type Snapshot, type Token } from "../store/index.js";

/** Hashes are compared, so that the time taken tells nothing of a secret. */
export const isSameSecret = (a: string, b: string): boolean => hashOfSecret(a) === hashOfSecret(b);

export function tokenWithSecret({ tokens }: Snapshot, secret: string): Token | undefined {
  const hash = hashOfSecret(secret);
  return tokens.find((token) => token.hash === hash && !token.revokedAt);
}
