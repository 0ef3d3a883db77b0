import { exportJWK, generateKeyPair } from 'jose';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import Issuer, { interactionPolicy } from 'oidc-provider';
import { newToken } from '../services/secrets.js';
import type { ProviderSettings } from './provider.js';

export interface LocalIssuer {
  readonly settings: ProviderSettings;
  stop(): Promise<void>;
}

const CLIENT_ID = 'desserts';
const DAY_S = 24 * 60 * 60;

const FORM = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Local ID</title>
<form method="post" style="display: grid; gap: 1rem; max-width: 22rem; margin: 15vh auto; font-family: system-ui">
  <h1>Local ID</h1>
  <p>This OpenID provider runs on your machine, and believes whatever you type.</p>
  <label>Email <input name="email" type="email" required autofocus></label>
  <button>Continue to Desserts</button>
</form>`;

/** Asks who the user is, and notes that they agree to tell the app. */
async function interact(
  issuer: Issuer,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { params } = await issuer.interactionDetails(request, response);
  const accountId = new URLSearchParams(await text(request)).get('email')?.toLowerCase();
  if (!accountId) return void response.writeHead(200, { 'content-type': 'text/html' }).end(FORM);
  const grant = new issuer.Grant({ accountId, clientId: CLIENT_ID });
  grant.addOIDCScope(String(params['scope']));
  const result = { login: { accountId }, consent: { grantId: await grant.save() } };
  await issuer.interactionFinished(request, response, result);
}

/**
 * A real OpenID provider on loopback, which stands in for Google. It takes anyone's word for who
 * they are, so it is only for trying the app. Its key and its sessions end when it stops.
 */
export async function startLocalIssuer(port = 0): Promise<LocalIssuer> {
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  const key = await exportJWK(privateKey);
  const server = createServer();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  // Only a "native" client may return to plain HTTP on loopback, at any port. Unlike a web client,
  // it would be asked for consent every time.
  const policy = interactionPolicy.base();
  policy.get('consent')?.checks.remove('native_client_prompt');
  const issuer = new Issuer(url, {
    clients: [
      {
        client_id: CLIENT_ID,
        application_type: 'native',
        redirect_uris: ['http://localhost/signed-in', 'http://127.0.0.1/signed-in'],
        response_types: ['id_token'],
        grant_types: ['implicit'],
        token_endpoint_auth_method: 'none',
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: [newToken()], long: { sameSite: 'lax' } },
    claims: { email: ['email', 'email_verified'], profile: ['name'] },
    findAccount: (_, email) => ({
      accountId: email,
      claims: () => ({ sub: email, email, email_verified: true, name: email.replace(/@.*/, '') }),
    }),
    features: { devInteractions: { enabled: false }, rpInitiatedLogout: { enabled: false } },
    interactions: { policy },
    ttl: { IdToken: 600, Interaction: 600, Session: 90 * DAY_S, Grant: 90 * DAY_S },
    renderError(context, { error, error_description: description }) {
      context.type = 'text';
      context.body = description ?? error;
    },
  });

  const handle = issuer.callback();
  server.on('request', (request, response) => {
    if (!request.url?.startsWith('/interaction/')) return void handle(request, response);
    interact(issuer, request, response).catch(() =>
      response.writeHead(400).end('This sign-in has ended. Go back to the app.'),
    );
  });
  return {
    settings: { name: 'Local ID', issuer: url, clientId: CLIENT_ID },
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
