import { isIP } from "node:net";
import type { FastifyRequest } from "fastify";
import { createRemoteJWKSet, errors, jwtVerify } from "jose";
import { isSameSecret, tokenWithSecret } from "../access/index.js";
import { InputError, type JwtSettings, quoted, type Settings } from "../base/index.js";
import type { Rights, Snapshot } from "../store/index.js";
import { rightsOfJwt } from "./jwtRights.js";

export interface Caller extends Rights {
  /** Safe to log. */
  name: string;
  tokenId?: string;
  isAnonymous?: boolean;
  expiresAt?: number;
}

type Asking = Pick<FastifyRequest, "headers">;

export interface GateOptions {
  /** The address that the server listens on. */
  host: string;
  allowAnonymous?: boolean;
  /** For a command that talks to a server of its own: the one secret that it accepts. */
  ownSecret?: string;
}

function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, "").toLowerCase();
  return bare === "localhost" || bare === "::1" || (isIP(bare) === 4 && bare.startsWith("127."));
}

const CLOCK_SKEW_SECONDS = 60;

const refused = (message: string) => new InputError(message, "UNAUTHENTICATED");

/** Decides who a request is from, and what they may do. */
export class Gate {
  private readonly keys: ReturnType<typeof createRemoteJWKSet> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly options: GateOptions,
  ) {
    this.keys = settings.jwt && createRemoteJWKSet(new URL(settings.jwt.jwksUrl));
  }

  private isGuarded(snapshot: Snapshot): boolean {
    return Boolean(snapshot.tokens.length || this.keys || this.options.ownSecret);
  }

  checkMayListen(snapshot: Snapshot): void {
    if (isLoopback(this.options.host) || this.options.allowAnonymous || this.isGuarded(snapshot)) return;
    throw new InputError(
      `On ${this.options.host} anyone on the network could read and change every model. Make a token first (plenum token create), set PLENUM_JWT_JWKS_URL, or pass --allow-anonymous.`,
    );
  }

  /** For the routes that need no token. */
  screen(request: Asking, snapshot: Snapshot): void {
    if (isLoopback(this.options.host) && !this.isGuarded(snapshot)) this.refuseForeignPages(request);
  }

  async admit(request: Asking, snapshot: Snapshot): Promise<Caller> {
    if (!this.isGuarded(snapshot)) {
      this.refuseForeignPages(request);
      return { name: "anonymous", write: true, isAnonymous: true };
    }
    // InfluxDB's clients say Token.
    const secret = /^(?:Bearer|Token)\s+(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (!secret) throw refused("This server needs a token. Send it as `Authorization: Bearer …`.");
    if (this.options.ownSecret && isSameSecret(secret, this.options.ownSecret))
      return { name: "command line", write: true };
    const token = tokenWithSecret(snapshot, secret);
    if (token)
      return {
        name: `token ${token.id}`,
        tokenId: token.id,
        write: token.write,
        editOnly: token.editOnly,
        projects: token.projects,
        signer: token.name || token.id,
      };
    if (!this.keys || secret.split(".").length !== 3) throw refused("The token is unknown or revoked.");
    const jwt = this.settings.jwt as JwtSettings;
    try {
      const { issuer, audience } = jwt;
      const { payload } = await jwtVerify(secret, this.keys, {
        issuer,
        audience,
        requiredClaims: ["exp"],
        clockTolerance: CLOCK_SKEW_SECONDS,
      });
      return {
        name: `jwt ${payload.sub ?? ""}`,
        expiresAt: ((payload.exp ?? 0) + CLOCK_SKEW_SECONDS) * 1000,
        ...rightsOfJwt(payload, jwt),
      };
    } catch (error) {
      if (error instanceof InputError) throw error;
      const unreachable =
        !(error instanceof errors.JOSEError) || ["ERR_JWKS_TIMEOUT", "ERR_JOSE_GENERIC"].includes(error.code);
      throw unreachable
        ? new InputError("The keys that check tokens cannot be fetched. Try again shortly.", "KEYS_UNAVAILABLE")
        : refused(`The token is not valid: ${error.message}.`);
    }
  }

  /** Throws unless one who was let in earlier still would be. */
  confirm({ tokenId, isAnonymous, expiresAt = Infinity }: Caller, snapshot: Snapshot): void {
    if (isAnonymous && this.isGuarded(snapshot)) throw refused("This server needs a token by now.");
    if (tokenId && !snapshot.tokens.some(({ id, revokedAt }) => id === tokenId && !revokedAt))
      throw refused("The token was revoked.");
    if (Date.now() > expiresAt) throw refused("The token has expired.");
  }

  /** With no token to ask for, these two headers are all that keeps a web page, or a rebound name, away from the server. */
  private refuseForeignPages({ headers: { host = "", origin } }: Asking): void {
    const { allowedHosts, corsOrigins } = this.settings;
    const name = host.replace(/:\d+$/, "").toLowerCase();
    const checksHost = isLoopback(this.options.host) || allowedHosts.length > 0;
    if (checksHost && !isLoopback(name) && !allowedHosts.includes(name)) {
      throw new InputError(
        `The host ${quoted(host)} is not this server's. Add it to PLENUM_ALLOWED_HOSTS, or make a token.`,
        "FORBIDDEN",
      );
    }
    if (origin !== undefined && origin.replace(/^https?:\/\//, "") !== host && !corsOrigins.includes(origin)) {
      throw new InputError(
        `Pages of ${quoted(origin)} may not use this server. Add it to PLENUM_CORS_ORIGINS.`,
        "FORBIDDEN",
      );
    }
  }
}
