import { hash } from "node:crypto";

/** 132 bits of SHA-256: two texts with one hash are taken to be the same. */
export const hashOfText = (text: string): string => hash("sha256", text, "base64url").slice(0, 22);
