import { sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hideSecrets } from '../diagnostics/hide-secrets.js';

const MOST_LINES = 12;
const MOST_CHARACTERS = 1000;
const SHORTEST_SECRET = 6;
const SECRET_KEY = /headers|token|secret|password|apikey|^key$/i;
const URL_PATTERN = /\b[a-z]+:\/\/[^\s'"`]+/gi;

/** Another tool's error in a few lines: no stack, no absolute path, and no secret of the config. */
export function describeFailure(error: unknown, root: string, config?: unknown): string {
  const text = (error instanceof Error ? error.message : String(error))
    .replace(/\s*(GraphQL Code Generator supports|It should looks like that):[^]*/, '')
    // A stack repeats its message before the frames.
    .replace(/^\w*(Error|Found): (?:(?!^\w*Error: )[^])*?(\n\s+at .*)+/gm, '')
    .replace(/^\s+at .*/gm, '')
    .replaceAll(`${pathToFileURL(root).href}/`, '')
    .replaceAll(root + sep, '');
  const lines = withoutSecrets(text, config)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '');
  return [...new Set(lines)].slice(0, MOST_LINES).join('\n').slice(0, MOST_CHARACTERS);
}

function withoutSecrets(text: string, config: unknown): string {
  // A server may quote a credential back.
  const secrets = secretsIn(config, false, new Set())
    .flatMap((secret) => [secret, secret.replace(/^\w+ /, '')])
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((left, right) => right.length - left.length);
  const masked = secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return hideSecrets(masked.replace(URL_PATTERN, (url) => url.replace(/\?.*[^:,.]/, '')));
}

function secretsIn(value: unknown, isSecret: boolean, seen: Set<unknown>): string[] {
  if (typeof value === 'string') return isSecret ? [value] : secretsInUrl(value);
  if (typeof value !== 'object' || value === null || seen.has(value)) return [];
  if (!Array.isArray(value) && value.constructor !== Object) return [];
  seen.add(value);
  return Object.entries(value).flatMap(([key, inner]) => [
    ...secretsInUrl(key),
    ...secretsIn(inner, isSecret || SECRET_KEY.test(key), seen),
  ]);
}

function secretsInUrl(text: string): string[] {
  if (!/^[a-z]+:\/\//i.test(text) || !URL.canParse(text)) return [];
  const { username, password, searchParams } = new URL(text);
  return [username, password, ...searchParams.values()];
}
