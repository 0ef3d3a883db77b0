import { createRemoteJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from 'jose';
import { refuse } from '../services/refusals.js';

export interface ProviderSettings {
  /** What the sign-in button calls it. */
  readonly name: string;
  readonly issuer: string;
  readonly clientId: string;
}

interface Endpoints {
  readonly authorization: string;
  readonly keys: JWTVerifyGetKey;
}

const GOOGLE = 'https://accounts.google.com';

/** Without a client id there is no provider. With that alone, it is Google. */
export function providerFromEnvironment(): ProviderSettings | undefined {
  const { OIDC_CLIENT_ID: clientId, OIDC_ISSUER, OIDC_NAME } = process.env;
  if (!clientId) return undefined;
  const issuer = OIDC_ISSUER || GOOGLE;
  const name = OIDC_NAME || (issuer === GOOGLE ? 'Google' : new URL(issuer).host);
  return { name, issuer, clientId };
}

/** An OpenID provider, as its discovery document describes it. */
export class Provider {
  readonly settings: ProviderSettings;
  #endpoints: Endpoints | undefined;

  constructor(settings: ProviderSettings) {
    this.settings = settings;
  }

  /** Where the app sends the user for an ID token. It adds its own `redirect_uri` and `state`. */
  async authorizationUrl(nonce: string): Promise<string> {
    const url = new URL((await this.#discover()).authorization);
    const query = {
      client_id: this.settings.clientId,
      response_type: 'id_token',
      scope: 'openid email profile',
      nonce,
    };
    for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
    return url.href;
  }

  /** The claims of a token that this provider signed for this app alone, and that has not expired. */
  async verify(idToken: string): Promise<JWTPayload> {
    const { issuer, clientId } = this.settings;
    const { keys } = await this.#discover();
    try {
      const { payload } = await jwtVerify(idToken, keys, {
        algorithms: ['RS256'],
        // Google's tokens have its name with or without the scheme.
        issuer: issuer === GOOGLE ? [GOOGLE, 'accounts.google.com'] : issuer,
        audience: clientId,
        requiredClaims: ['exp'],
        clockTolerance: '30s',
      });
      if ([payload.aud].flat().length === 1) return payload;
    } catch (error) {
      if (error instanceof errors.JWTExpired) refuse('BAD_USER_INPUT', 'That sign-in has expired.');
      // Keys that could not be fetched are no fault of the token's.
      if (!(error instanceof errors.JOSEError) || /GENERIC|JWKS_(TIMEOUT|INVALID)/.test(error.code))
        throw error;
    }
    return refuse('BAD_USER_INPUT', 'That sign-in is not valid here.');
  }

  /** On first use, so that the server starts while the provider is down. */
  async #discover(): Promise<Endpoints> {
    if (this.#endpoints) return this.#endpoints;
    const { issuer } = this.settings;
    const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const response = await fetch(url, { signal: AbortSignal.timeout(5000) });
    if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
    const found = (await response.json()) as Record<string, string | undefined>;
    const { authorization_endpoint: authorization, jwks_uri: keysUrl } = found;
    if (found['issuer'] !== issuer || !authorization || !keysUrl)
      throw new Error(`${url} does not describe the issuer ${issuer}.`);
    return (this.#endpoints = { authorization, keys: createRemoteJWKSet(new URL(keysUrl)) });
  }
}
