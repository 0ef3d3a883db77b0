import { ApiError } from '../../../runtime/transport/api-error.js';
import {
  createTransport,
  sendForReply,
  type Transport,
} from '../../../runtime/transport/create-transport.js';
import type { Reply } from '../../../runtime/transport/reply.js';
import type { PullOptions } from '../../config/pull-source.js';
import type { DiagnosticCode } from '../../diagnostics/diagnostic.js';

const TIMEOUT_MS = 120_000;
const SHORTEST_SECRET = 4;

/** Why one schema was not saved. */
export class PullFailure extends Error {
  readonly code: DiagnosticCode;
  readonly hint: string;

  constructor(code: DiagnosticCode, cause: string, hint: string) {
    super(cause);
    this.code = code;
    this.hint = hint;
  }
}

/** Puts each variable's value in place of its `${NAME}`, and adds that value to `secrets`. */
export function fillVariables(
  texts: readonly (string | undefined)[],
  environment: NodeJS.ProcessEnv,
  secrets: string[] = [],
): (string | undefined)[] {
  const missing = new Set<string>();
  const filled = texts.map((text) =>
    text?.replace(/\$\{(\w+)\}/g, (_, name: string) => {
      const value = Object.hasOwn(environment, name) ? environment[name]?.trim() : undefined;
      if (value) secrets.push(value);
      else missing.add(`\`${name}\``);
      return value ?? '';
    }),
  );
  if (missing.size === 0) return filled;
  const cause = `the environment has no ${[...missing].join(' and no ')}`;
  throw new PullFailure('pull/missing-variable', cause, 'Set it, and run `tenon pull` again.');
}

/** A `pull` setting with the environment filled in. */
export class Endpoint {
  readonly #url: string;
  readonly #transport: Transport;
  readonly #secrets: string[] = [];

  constructor({ url, headers }: PullOptions, environment: NodeJS.ProcessEnv) {
    const [own = '', ...texts] = fillVariables(
      [url, ...Object.values(headers)],
      environment,
      this.#secrets,
    );
    this.#url = own;
    const filled = Object.keys(headers).map((name, at) => [name, texts[at]] as const);
    const values = [...filled.map(([, value = '']) => value), this.#url.split('?')[1] ?? ''];
    this.#secrets.push(...values.flatMap((value) => [value, ...value.split(/[\s=&;]/)]));
    const client = { url: this.#url, headers: Object.fromEntries(filled) };
    this.#transport = createTransport({ ...client, timeoutMs: TIMEOUT_MS, retries: 2 });
  }

  /** A GET, or with a body a POST of JSON. Gives the answer, whatever its status. */
  async request(accept: string, body?: object): Promise<Reply> {
    try {
      return await sendForReply(this.#transport, {
        operation: 'The download',
        variables: {},
        method: body ? 'POST' : 'GET',
        url: this.#url,
        headers: { accept, 'content-type': body && 'application/json' },
        body: body && JSON.stringify(body),
        repeatable: true,
      });
    } catch (error) {
      const hint = 'Check `pull`, and that the server is running.';
      if (error instanceof TypeError) {
        const cause = 'its URL, which may not hold a password, or a header is malformed';
        throw new PullFailure('pull/failed', cause, hint);
      }
      if (!(error instanceof ApiError)) throw error;
      const code = (error.cause as { cause?: { code?: string } } | undefined)?.cause?.code;
      const cause = error.kind === 'timeout' ? 'the server took too long' : 'the connection failed';
      throw new PullFailure('pull/failed', code ? `${cause} (${code})` : cause, hint);
    }
  }

  /** A server's words, short and on one line, less any secret that they repeat. */
  quote(text: string): string {
    const masked = this.#secrets
      .filter((secret) => secret.length >= SHORTEST_SECRET)
      .toSorted((left, right) => right.length - left.length)
      .reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
    return masked
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .slice(0, 200)
      .replace(/\.$/, '');
  }
}

export function statusFailure({ status }: Reply): PullFailure {
  const isAboutAccess = status === 401 || status === 403;
  const hint = isAboutAccess ? 'Check `pull.headers`.' : 'Check the URL under `pull`.';
  return new PullFailure('pull/failed', `the server answered with status ${status}`, hint);
}
