import { ApiError } from '../../transport/api-error.js';
import { classified } from '../../transport/classify.js';
import type { ResponseHead } from '../../transport/hooks.js';
import { valueAt, type KeyPath } from '../../values/paths.js';
import type { RefusalSign, WriteSpec } from './write-spec.js';

/** Whether a successful answer says no, as with `userErrors` or a deletion's `false`. */
export function saysNo({ refusedWhen, result }: WriteSpec, data: unknown): boolean {
  if (refusedWhen) return refusedWhen.some((sign) => bears(data, sign.path, sign));
  // A description seldom declares these. In a model they are data, such as how a job ended.
  return result === undefined && outcomeOf(data) === false;
}

/** What an answer's own `success` or `ok` says, if it has one. */
export function outcomeOf(data: unknown): boolean | undefined {
  return [valueAt(data, ['success']), valueAt(data, ['ok'])].find(
    (flag) => typeof flag === 'boolean',
  );
}

function bears(value: unknown, path: KeyPath, sign: RefusalSign): boolean {
  const [key, ...rest] = path;
  if (key !== undefined) {
    return [value].flat().some((item) => bears(valueAt(item, [key]), rest, sign));
  }
  if (sign.is === false) return value === false;
  if (sign.is !== 'set') return sign.is.includes(value as string);
  return typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : Boolean(value);
}

/** The error for an answer with a successful status that did not come from the operation. */
export function strayAnswer(
  { name }: WriteSpec,
  { status, headers, detour }: ResponseHead,
): ApiError {
  const what = detour ? 'a redirect' : 'an HTML page';
  const message = `\`${name}\` got ${what} where the API should have answered.`;
  const error = new ApiError('decode', message, { status, headers });
  return classified(error, { verdict: 'unreachable', applied: 'maybe' });
}
