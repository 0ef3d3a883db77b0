import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { wireServices } from '../../examples/server/container.js';
import { createHandler } from '../../examples/server/create-handler.js';
import { openDatabase } from '../../examples/server/generated/index.js';
import { openDriver } from '../../examples/server/open-driver.js';
import { Provider, providerFromEnvironment } from '../../examples/server/openid/provider.js';
import { createBakeryClient } from '../../generated/index.js';
import { newDatabase, serverUrl } from '../postgres/servers.js';

const [ours, theirs] = await Promise.all([generateKeyPair('RS256'), generateKeyPair('RS256')]);
const keys = [{ ...(await exportJWK(ours.publicKey)), kid: 'first' }];
const seconds = () => Math.floor(Date.now() / 1000);
const refusal = (message) => ({ errors: [{ message: expect.stringContaining(message) }] });
const sign = (claims, key = ours.privateKey, header = {}) =>
  new SignJWT(claims).setProtectedHeader({ alg: 'RS256', kid: 'first', ...header }).sign(key);

const servers = [];
async function serve(listener) {
  const server = createServer(listener);
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

// A real issuer would not sign the wrong tokens that these tests need. The browser's tests use one.
let brokenPath;
const issuer = await serve(({ url }, response) => {
  const about = { issuer, authorization_endpoint: `${issuer}/auth`, jwks_uri: `${issuer}/keys` };
  response.writeHead(url === brokenPath ? 503 : 200);
  response.end(JSON.stringify(url === '/keys' ? { keys } : about));
});
const settings = { name: 'Test', issuer, clientId: 'desserts' };

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

describe.each(serverUrl ? ['PGlite', 'pg'] : ['PGlite'])('on %s', (engine) => {
  let driver, db, url, api;

  beforeAll(async () => {
    driver = await openDriver(engine === 'pg' ? await newDatabase() : undefined, undefined);
    db = await openDatabase(driver);
    url = `${await serve(createHandler(wireServices(db, 600_000, new Provider(settings))))}/graphql`;
    api = createBakeryClient({ url });
  });
  afterAll(() => db.close());

  /** What the provider would say of a new user, with a nonce that the server has just issued. */
  async function claims(changes = {}) {
    const { searchParams } = new URL((await api.startIdTokenSignIn()).startIdTokenSignIn);
    const sub = randomUUID();
    const person = { sub, name: 'Ada', email: `${sub}@example.com`, email_verified: true };
    const nonce = searchParams.get('nonce');
    return { iss: issuer, aud: 'desserts', exp: seconds() + 600, nonce, ...person, ...changes };
  }
  const send = async (idToken) => (await api.signInWithIdToken({ idToken })).signInWithIdToken;
  const signIn = async (changes?) => send(await sign(await claims(changes)));

  test("an ID token gives the server's own session, in one account for each subject", async () => {
    const { token, user } = await signIn({ sub: 'ada' });
    const { profile } = await createBakeryClient({
      url,
      auth: { getToken: () => token },
    }).getProfile();
    expect(profile).toMatchObject({ id: user.id, name: 'Ada' });
    expect((await signIn({ sub: 'ada', email: 'moved@example.com' })).user.id).toBe(user.id);
    expect((await signIn({ email: 'moved@example.com' })).user.id).not.toBe(user.id);
    const input = { email: user.email, password: '' };
    await expect(api.signIn({ input })).rejects.toMatchObject(refusal('is wrong'));
  });

  test('a replayed token is refused, even one that is sent at the same time', async () => {
    const token = await sign(await claims());
    const outcomes = await Promise.allSettled([send(token), send(token), send(token)]);
    expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    await expect(send(token)).rejects.toMatchObject(refusal('has been used'));
  });

  test.each([
    ["another issuer's name", { iss: 'https://other.example' }, 'not valid'],
    ["Google's bare name", { iss: 'accounts.google.com' }, 'not valid'],
    ['another audience', { aud: 'other-app' }, 'not valid'],
    ['a second audience', { aud: ['desserts', 'other-app'] }, 'not valid'],
    ['a past expiry', { exp: seconds() - 60 }, 'sign-in has expired'],
    ['no expiry', { exp: undefined }, 'not valid'],
    ['no subject', { sub: undefined }, 'not valid'],
    ['no nonce', { nonce: undefined }, 'not valid'],
    ['a nonce that the server did not issue', { nonce: 'invented' }, 'has been used'],
    ['an unverified address', { email_verified: false }, 'verified email'],
  ])('a token with %s is refused', async (_, changes, message) => {
    await expect(signIn(changes)).rejects.toMatchObject(refusal(message));
  });

  test('a token with a foreign signature, or none, is refused and spends no nonce', async () => {
    const valid = await claims();
    for (const token of [
      await sign(valid, theirs.privateKey),
      await sign(valid, theirs.privateKey, { kid: 'other' }),
      await sign(valid, new TextEncoder().encode(keys[0].n), { alg: 'HS256' }),
      new UnsecuredJWT(valid).encode(),
      'not a token',
    ])
      await expect(send(token)).rejects.toMatchObject(refusal('not valid'));
    expect((await send(await sign(valid))).user.name).toBe('Ada');
  });

  test('a nonce expires', async () => {
    const token = await sign(await claims());
    const sql = "UPDATE nonce SET expires_at = expires_at - interval '10 minutes'";
    await driver.execute({ sql }, []);
    await expect(send(token)).rejects.toMatchObject(refusal('or has expired'));
  });

  test('a token does not open an account that was made with a password', async () => {
    const input = { name: 'Bob', email: 'bob@example.com', password: 'a spoonful of sugar' };
    await api.signUp({ input });
    await expect(signIn({ email: 'Bob@example.com' })).rejects.toMatchObject(
      refusal('has an account'),
    );
  });
});

test.each(['/.well-known/openid-configuration', '/keys'])(
  'a provider whose %s is down is not taken for a bad token, and is asked again',
  async (path) => {
    const provider = new Provider(settings);
    const token = await sign({ iss: issuer, aud: 'desserts', sub: 'ada', exp: seconds() + 600 });
    brokenPath = path;
    await expect(provider.verify(token)).rejects.toThrow(/503|Expected 200/);
    brokenPath = undefined;
    expect((await provider.verify(token)).sub).toBe('ada');
  },
);

test('a client id alone means Google, whose tokens name it in two ways', async () => {
  vi.stubEnv('OIDC_CLIENT_ID', '');
  expect(providerFromEnvironment()).toBeUndefined();
  vi.stubEnv('OIDC_CLIENT_ID', 'mine');
  const answers = {
    'https://accounts.google.com/.well-known/openid-configuration': {
      issuer: 'https://accounts.google.com',
      authorization_endpoint: 'https://accounts.google.com/o/oauth2/v2/auth',
      jwks_uri: 'https://www.googleapis.com/oauth2/v3/certs',
    },
    'https://www.googleapis.com/oauth2/v3/certs': { keys },
  };
  vi.spyOn(globalThis, 'fetch').mockImplementation(async (url) => Response.json(answers[url]));
  const google = new Provider(providerFromEnvironment());
  expect(google.settings.name).toBe('Google');
  expect(await google.authorizationUrl('once')).toBe(
    'https://accounts.google.com/o/oauth2/v2/auth?client_id=mine&response_type=id_token&scope=openid+email+profile&nonce=once',
  );
  for (const iss of ['https://accounts.google.com', 'accounts.google.com']) {
    const token = await sign({ iss, aud: 'mine', sub: '1', exp: seconds() + 600 });
    expect((await google.verify(token)).sub).toBe('1');
  }
});
