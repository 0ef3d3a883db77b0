import { ApiError } from './api-error.js';
import { classified } from './classify.js';
import type { ClientOptions } from './options.js';
import type { Limits } from './reply.js';

export function limitsOf(
  { maxResponseBytes = 2 ** 28, maxResponseDepth = 500 }: ClientOptions,
  operation: string,
  response?: Response,
): Limits {
  function refuse(option: string, limit: number): never {
    const message = `The answer to ${operation} is past the limit of ${limit} that \`${option}\` sets.`;
    // It has not been read, so it does not show that a write was accepted.
    const facts = { verdict: 'failing', applied: 'maybe' } as const;
    throw classified(
      new ApiError(
        'decode',
        message,
        response && { status: response.status, headers: response.headers },
      ),
      facts,
    );
  }
  return {
    checkSize(size) {
      if (size > maxResponseBytes) refuse('maxResponseBytes', maxResponseBytes);
    },
    checkDepth(text) {
      if (isDeeperThan(text, maxResponseDepth)) refuse('maxResponseDepth', maxResponseDepth);
    },
  };
}

/** Measures the JSON object or list that the text starts with, if any. */
function isDeeperThan(text: string, levels: number): boolean {
  let at = text.length > levels ? text.search(/\S/) : -1;
  let depth = 0;
  let isQuoted = false;
  do {
    const character = text[at];
    if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) at += Number(character === '\\');
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
  } while (depth > 0 && depth <= levels && ++at < text.length);
  return depth > levels;
}
