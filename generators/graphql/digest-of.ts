import { hash } from 'node:crypto';

/** One digest for several texts. No input holds a zero byte, so that can separate them. */
export function digestOf(texts: readonly string[]): string {
  return hash('sha256', texts.join('\0'), 'base64url');
}
