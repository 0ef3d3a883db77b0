import type { CallOptions } from './options.js';
import type { Detour } from './reply.js';

/** What came with an answer's body. */
export interface ResponseHead {
  readonly status: number;
  readonly headers: Headers;
  readonly detour?: Detour | undefined;
  /** Whether the body is an HTML page that the operation does not declare. */
  isStrayPage(): boolean;
}

/** How the rest of the runtime takes part in one call. A client of the user's own may ignore them. */
export interface CallHooks {
  /** Hears of each attempt's answer. */
  onResponse?(head: ResponseHead): void;
  /** Sees the bearer token of each attempt, and throws to keep the request from being sent. */
  onToken?(token: string | undefined): Promise<void>;
  /** Hears how long an event stream asks its client to wait before it connects again. */
  onRetry?(ms: number): void;
  /** Takes the error of an event that cannot be read, so that the stream goes on. */
  onUnreadable?(error: Error): void;
  /** A value that cannot be decoded throws only when it is read, so it costs only its own row. */
  readonly defersErrors?: boolean;
}

/** A symbol stays out of the public type, and survives a wrapper that spreads the options. */
const HOOKS = /* @__PURE__ */ Symbol.for('tenon.hooks');

export function hooksOf(options: CallOptions): CallHooks {
  return Reflect.get(options, HOOKS) ?? {};
}

/** A method's result, with what came with it. */
export interface Invoked<Data> {
  readonly data: Data;
  readonly head: ResponseHead;
}

/** Options for one call, and a way to join its result with its last answer's status and headers. */
export function observed(
  options: CallOptions = {},
  hooks: Omit<CallHooks, 'onResponse'> = {},
): [options: CallOptions, withHead: <Data>(data: Data) => Invoked<Data>] {
  const outer = hooksOf(options);
  let head: ResponseHead | undefined;
  const onResponse = (seen: ResponseHead): void => {
    head = seen;
    outer.onResponse?.(seen);
  };
  return [
    { ...options, ...{ [HOOKS]: { ...outer, ...hooks, onResponse } } },
    (data) => ({
      data,
      head: head ?? { status: 200, headers: new Headers(), isStrayPage: () => false },
    }),
  ];
}

/** Options for a call whose answers `hooks` hear of. */
export function withHooks(options: CallOptions, hooks: CallHooks): CallOptions {
  return { ...options, ...{ [HOOKS]: { ...hooksOf(options), ...hooks } } };
}
