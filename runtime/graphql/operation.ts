import { messageOf, toError } from '../values/thrown.js';
import { ApiError, type ApiErrorDetails, type GraphqlError } from '../transport/api-error.js';
import { classify } from '../transport/classify.js';
import type { CallHooks } from '../transport/hooks.js';
import { convert, type Conversions, type Path } from './convert.js';
import { documentText, type GraphqlDocument } from './graphql-document.js';
import { parseWithNumbersAsText } from '../values/numbers-as-text.js';
import { withDigits } from './large-integers.js';
import { bigintScalar } from './scalars.js';

/** What generated code knows of an operation, besides its document. */
export interface OperationSettings {
  /** The SHA-256 of its text, to send in the text's place. */
  readonly hash?: string;
  readonly variables?: Conversions;
  readonly result?: Conversions;
}

export interface Operation extends OperationSettings {
  readonly kind: 'query' | 'mutation' | 'subscription';
  readonly name: string;
  readonly document: GraphqlDocument;
  readonly defersErrors?: boolean;
  readonly keepsDigits?: boolean;
}

export function describeOperation(
  kind: Operation['kind'],
  document: GraphqlDocument,
  settings: OperationSettings = {},
): Operation {
  const name = /^\w+ (\w+)/.exec(documentText(document))?.[1] ?? kind;
  return { ...settings, kind, name, document };
}

/** The variables as JSON has them. A value that cannot be converted is the caller's mistake. */
export function encodeVariables(operation: Operation, variables: unknown): Record<string, unknown> {
  const encoded = convert(
    variables ?? {},
    operation.variables,
    (adapter, value) => adapter.encode(value),
    (path, cause) =>
      new TypeError(`${operation.name} cannot send ${problem(path, cause)}.`, { cause }),
  );
  return encoded as Record<string, unknown>;
}

/** One GraphQL response, as it came. */
export interface Payload {
  readonly data?: unknown;
  readonly errors?: unknown;
}

/** Nothing when the text is not JSON. */
export function parseJson(text: string): Payload | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export function errorsOf({ errors }: Payload): GraphqlError[] {
  return (Array.isArray(errors) ? errors : []).map((error: Partial<GraphqlError> | null) =>
    typeof error?.message === 'string'
      ? (error as GraphqlError)
      : { message: typeof error === 'string' ? error : JSON.stringify(error) },
  );
}

/**
 * A response's data, converted; throws its errors.
 * @param json The text that it was parsed from, which still has all the digits of large numbers.
 */
export function readPayload(
  operation: Operation,
  payload: Payload,
  json: string | undefined,
  details: ApiErrorDetails = {},
): unknown {
  const undecodable = (what: string, more?: ApiErrorDetails): ApiError =>
    new ApiError('decode', `The answer to ${operation.name} cannot be read: ${what}.`, {
      ...details,
      body: payload,
      ...more,
    });
  let exact: unknown;
  const isLong = operation.keepsDigits && json !== undefined && /\d{16}/.test(json);
  const decode = (defersErrors = false): unknown =>
    convert(
      isLong
        ? withDigits(payload.data, at((exact ??= parseWithNumbersAsText(json)), []))
        : payload.data,
      operation.result,
      (adapter, given, path) => {
        // An adapter is written for what `JSON.parse` gives.
        const value = isLong ? at(payload, path) : given;
        const isRounded =
          adapter === bigintScalar && typeof value === 'number' && !Number.isSafeInteger(value);
        if (!isRounded || json === undefined) return adapter.decode(value);
        exact ??= parseWithNumbersAsText(json);
        return adapter.decode(at(exact, path));
      },
      (path, cause) => undecodable(problem(path, cause), { path: [...path], cause }),
      defersErrors,
    );

  const errors = errorsOf(payload);
  if (errors.length > 0) {
    let data: unknown;
    try {
      data = decode() ?? undefined;
    } catch {
      // The server's own errors say more than an error in what is left of the data.
    }
    const message = `${operation.name} failed: ${errors.map((error) => error.message).join('; ')}`;
    throw new ApiError('graphql', message, { ...details, errors, data });
  }
  const { data } = payload;
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw undecodable('it has neither data nor errors');
  }
  return decode(operation.defersErrors);
}

function at(payload: unknown, path: Path): unknown {
  return ['data', ...path].reduce((inner, key) => Object(inner)[key], payload);
}

function problem(path: Path, cause: unknown): string {
  return `${path.join('.')} (${messageOf(cause)})`;
}

/** A subscription's item. With `onUnreadable`, one that has failed by itself is reported and left out. */
export function* readItem(
  operation: Operation,
  payload: Payload,
  json: string | undefined,
  { onUnreadable }: CallHooks,
): Generator<unknown> {
  try {
    yield readPayload(operation, payload, json);
  } catch (error) {
    // An error that has no path, or no `data` beside it, is about the subscription itself.
    const isOwn = payload.data !== undefined && errorsOf(payload).every(({ path }) => path);
    if (!onUnreadable || !isOwn || classify(error).verdict === 'unauthenticated') throw error;
    onUnreadable(toError(error));
  }
}
