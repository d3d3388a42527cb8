import { expect, it } from "vitest";
import { readSettings } from "../../src/base/settings.js";
import { rightsOfJwt } from "../../src/http/jwtRights.js";

const rightsOf = (claim, payload) => {
  const env = {
    PLENUM_JWT_JWKS_URL: "http://127.0.0.1",
    PLENUM_JWT_ISSUER: "i",
    PLENUM_JWT_AUDIENCE: "a",
    PLENUM_JWT_PROJECTS_CLAIM: claim,
  };
  const { write, projects = "all" } = rightsOfJwt(payload, readSettings(env).jwt);
  return [write, projects];
};

const KEYCLOAK = {
  typ: "Bearer",
  azp: "dashboard",
  scope: "openid profile plenum:read",
  realm_access: { roles: ["offline_access"] },
};
const ENTRA_USER = { ver: "2.0", scp: "plenum:read plenum:write" };
const ENTRA_SERVICE = { ver: "2.0", idtyp: "app", roles: ["plenum:write", "riverside"] };
const AUTH0 = { gty: "client-credentials", scope: "plenum:read" };
const ADDRESS = "https://plenum.example.com/projects";

it.each([
  [
    "Keycloak",
    "plenum_projects",
    { ...KEYCLOAK, plenum_projects: ["riverside", "depot"] },
    [false, ["riverside", "depot"]],
  ],
  ["Keycloak, with the last project taken away", "plenum_projects", KEYCLOAK, [false, []]],
  [
    "Keycloak, by client roles",
    "resource_access.plenum.roles",
    { ...KEYCLOAK, resource_access: { plenum: { roles: ["depot"] } } },
    [false, ["depot"]],
  ],
  ["Entra, for a user", "roles", { ...ENTRA_USER, roles: ["*"] }, [true, "all"]],
  ["Entra, for a user with no role", "roles", ENTRA_USER, [true, []]],
  ["Entra, for a service", "roles", ENTRA_SERVICE, [true, ["plenum:write", "riverside"]]],
  ["Auth0", ADDRESS, { ...AUTH0, [ADDRESS]: ["riverside"] }, [false, ["riverside"]]],
  ["Auth0, with the claim under another name", ADDRESS, { ...AUTH0, plenum_projects: "*" }, [false, []]],
  ["any provider, with no claim named and none given", undefined, KEYCLOAK, [false, "all"]],
  ["any provider, with no claim named", undefined, { ...KEYCLOAK, plenum_projects: "a b" }, [false, ["a", "b"]]],
])("a token of %s has the rights that it should", (_, claim, payload, expected) => {
  expect(rightsOf(claim, payload)).toEqual(expected);
});

it("a token with no right of Plenum's is refused", () => {
  expect(() => rightsOf("roles", { roles: ["*"], scp: "User.Read" })).toThrow("none of plenum:read, plenum:edit");
});

it("plenum:edit may edit and not import, unless plenum:write comes with it", () => {
  const rights = (scope) => rightsOfJwt({ scope }, {});
  expect(
    [rights("plenum:edit"), rights("plenum:edit plenum:write")].map(({ write, editOnly = false }) => [write, editOnly]),
  ).toEqual([
    [true, true],
    [true, false],
  ]);
});
