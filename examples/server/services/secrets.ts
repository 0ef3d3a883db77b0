import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** 32 MB for each hash. The settings are stored with it, so they can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

function derive(password: string, salt: string, cost: typeof COST): Promise<Buffer> {
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  const key = await derive(password, salt, COST);
  return ['scrypt', COST.N, COST.r, COST.p, salt, key.toString('hex')].join('$');
}

/** Takes as long without a stored hash, so that its speed does not tell who has an account. */
export async function isPassword(password: string, stored = ''): Promise<boolean> {
  const [, N = COST.N, r = COST.r, p = COST.p, salt = '', key = ''] = stored.split('$');
  const given = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
  return key !== '' && timingSafeEqual(given, Buffer.from(key, 'hex'));
}

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

export function digest(text: string): Uint8Array {
  return createHash('sha256').update(text).digest();
}
