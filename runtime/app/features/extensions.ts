import type { Connection, Driver } from '../../database/driver.js';
import { runDetached } from '../../database/sessions/transaction-context.js';
import { ApiError } from '../../transport/api-error.js';
import { classify } from '../../transport/classify.js';
import type { Emit, Extension } from '../events.js';

const STRINGS =
  /\b[Ee]'(?:[^'\\]|\\[^]|'')*'|'(?:[^']|'')*'|"[^"]*"|--.*|\/\*[^]*?\*\/|(\$[A-Za-z_]*\$)[^]*?\1/g;

/** Calls each extension later, outside any transaction, and apart from the others. It never rejects. */
export function callEach(
  extensions: readonly Extension<never>[],
  call: (extension: Extension<never>) => unknown,
): Promise<unknown> {
  return runDetached(() =>
    Promise.allSettled(extensions.map((one) => Promise.resolve(one).then(call))),
  );
}

/** Runs work, and tells when it has ended: at once, with its promise, or with its stream. */
function timed(
  work: () => unknown,
  tell: (time: { startedAt: number; durationMs: number }, thrown?: { error: unknown }) => void,
): unknown {
  const [startedAt, start] = [Date.now(), performance.now()];
  let isTold = false;
  const end = (thrown?: { error: unknown }): void => {
    if (!isTold) tell({ startedAt, durationMs: performance.now() - start }, thrown);
    isTold = true;
  };
  const fail = (error: unknown): never => {
    end({ error });
    throw error;
  };
  try {
    const result = work();
    if (typeof Object(result).then === 'function') {
      return Promise.resolve(result).then((value) => (end(), value), fail);
    }
    if (!(Symbol.asyncIterator in Object(result))) return (end(), result);
    // A generator would hold `return` back until the pending `next` ends, and so never close the stream.
    const iterator = (result as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    const stream: AsyncIterableIterator<unknown> = {
      [Symbol.asyncIterator]: () => stream,
      next: () => iterator.next().then((step) => (step.done && end(), step), fail),
      return: async () => (end(), iterator.return?.() ?? { done: true, value: undefined }),
    };
    return stream;
  } catch (error) {
    return fail(error);
  }
}

type Method = (...given: never[]) => unknown;

/** A stand-in for an object, whose methods still run on the object itself, so private fields work. */
function wrapped<Target extends object>(
  target: Target,
  wrap: (name: string, method: Method) => unknown,
): Target {
  // The proxy's own target is a copy because a proxy may not replace the members of a frozen object.
  return new Proxy(
    { ...target },
    {
      has: (_, name) => name in target,
      get(_, name) {
        const member: unknown = Reflect.get(target, name);
        if (typeof member !== 'function' || typeof name === 'symbol') return member;
        return wrap(name, Object.assign(member.bind(target), member));
      },
    },
  );
}

/** A client that tells of each call. */
export function reportingClient<Client extends object>(
  client: Client,
  api: string,
  emit: Emit,
  prefix = '',
): Client {
  return wrapped(client, (name, method) => {
    const call: Method = (...given) =>
      timed(
        () => method(...given),
        (time, thrown) => {
          const { kind, status } =
            thrown?.error instanceof ApiError ? thrown.error : ({} as Partial<ApiError>);
          const failed = thrown && {
            failure: { kind, status, verdict: classify(thrown.error).verdict },
          };
          emit({ type: 'request', api, method: prefix + name, ...time, ...failed });
        },
      );
    // An OpenAPI method may have a `stream` of its own.
    return Object.assign(call, reportingClient({ ...method }, api, emit, `${name}.`));
  });
}

/** A driver that tells of each statement, on its reserved connections too. */
export function reportingDriver<Own extends Connection>(driver: Own, emit: Emit): Own {
  return wrapped(driver, (name, method) => {
    if (name === 'reserve') {
      return async () => reportingDriver(await (method as Required<Driver>['reserve'])(), emit);
    }
    if (name !== 'execute' && name !== 'iterate') return method;
    return (...given: never[]) =>
      timed(
        () => method(...given),
        (time, thrown) => {
          const text: string = Object(given[0]).sql;
          const sql = text.replace(STRINGS, (token) => (/^["/-]/.test(token) ? token : "'…'"));
          emit({ type: 'statement', sql, failed: thrown !== undefined, ...time });
        },
      );
  });
}
