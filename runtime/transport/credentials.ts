import { resolveProvided, type Auth } from './options.js';
import { escapeCookie, setHeaders, type Credential, type TransportRequest } from './request.js';

type Security = NonNullable<TransportRequest['security']>;

export const DEFAULT_SECURITY: Security = [[{ kind: 'bearer' }], [{ kind: 'basic' }]];

/** A credential with its value. */
export type Proof = readonly [credential: Credential, value: string];

/** The first alternative that the client has every credential for. */
export async function chooseProofs(
  security: Security,
  auth: Auth,
  bearerToken: () => Promise<string | undefined>,
): Promise<readonly Proof[]> {
  async function valueOf(credential: Credential): Promise<string | undefined> {
    if (credential.kind === 'apiKey') {
      const keys = auth.apiKeys ?? {};
      const isGiven = Object.hasOwn(keys, credential.scheme);
      return isGiven ? resolveProvided(keys[credential.scheme]) : undefined;
    }
    if (credential.kind === 'bearer') {
      const token = await bearerToken();
      return token && `Bearer ${token}`;
    }
    const user = await resolveProvided(auth.basic);
    return user && `Basic ${base64(`${user.username}:${user.password}`)}`;
  }

  for (const alternative of security) {
    const proofs: Proof[] = [];
    for (const credential of alternative) {
      const value = await valueOf(credential);
      if (value) proofs.push([credential, value]);
    }
    // An empty alternative means that credentials are optional, not that they are unwanted.
    if (proofs.length > 0 && proofs.length === alternative.length) return proofs;
  }
  return [];
}

export function addProofs(proofs: readonly Proof[], url: URL, headers: Headers): void {
  for (const [credential, value] of proofs) {
    if (credential.kind !== 'apiKey') {
      setHeaders(headers, { authorization: value });
    } else if (credential.in === 'header') {
      setHeaders(headers, { [credential.name]: value });
    } else if (credential.in === 'cookie') {
      setHeaders(headers, { cookie: `${credential.name}=${escapeCookie(value)}` });
    } else {
      // `searchParams` would spell the rest of the query anew.
      const pair = `${encodeURIComponent(credential.name)}=${encodeURIComponent(value)}`;
      url.search += url.search === '' ? pair : `&${pair}`;
    }
  }
}

function base64(text: string): string {
  return btoa(String.fromCharCode(...new TextEncoder().encode(text)));
}
