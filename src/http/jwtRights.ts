import type { JWTPayload } from "jose";
import { InputError, type JwtSettings } from "../base/index.js";
import type { Rights } from "../store/index.js";

const DEFAULT_PROJECTS_CLAIM = "plenum_projects";

const wordsIn = (...claims: unknown[]) =>
  claims.flat().flatMap((item) => (typeof item === "string" ? item.split(" ") : []));

const memberOf = (value: unknown, name: string): unknown =>
  typeof value === "object" && value !== null && Object.hasOwn(value, name) ? (value as JWTPayload)[name] : undefined;

/** Auth0 names its claims by an address, which has dots. Keycloak nests a claim whose name has dots. */
const claimIn = (payload: JWTPayload, name: string) =>
  memberOf(payload, name) ?? name.split(".").reduce(memberOf, payload);

function projectsIn(payload: JWTPayload, { projectsClaim }: JwtSettings): string[] | undefined {
  if (!projectsClaim)
    return payload[DEFAULT_PROJECTS_CLAIM] === undefined ? undefined : wordsIn(payload[DEFAULT_PROJECTS_CLAIM]);
  const projects = wordsIn(claimIn(payload, projectsClaim));
  return projects.includes("*") ? undefined : projects;
}

/** The rights in a token whose signature was checked. */
export function rightsOfJwt(payload: JWTPayload, settings: JwtSettings): Rights {
  const granted = wordsIn(payload.scope, payload.scp, payload.roles);
  const [mayRead, mayEdit, mayWrite] = ["read", "edit", "write"].map((right) => granted.includes(`plenum:${right}`));
  if (!mayRead && !mayEdit && !mayWrite)
    throw new InputError(
      "The token has none of plenum:read, plenum:edit and plenum:write in its scope or its roles.",
      "FORBIDDEN",
    );
  return {
    signer: payload.sub || undefined,
    write: Boolean(mayEdit || mayWrite),
    editOnly: (mayEdit && !mayWrite) || undefined,
    projects: projectsIn(payload, settings),
  };
}
