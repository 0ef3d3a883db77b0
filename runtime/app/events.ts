import type { ApiErrorKind } from '../transport/api-error.js';
import type { Verdict } from '../transport/classify.js';

/** Something that watches an app, such as a tracer or a logger. What it throws is ignored. */
export interface Extension<App = unknown> {
  /** Called once the app is open. `createApp` does not wait for it. */
  start?(app: App): unknown;
  /** Called soon after each event, and never in the middle of the app's own work. */
  onEvent?(event: AppEvent): unknown;
  /** Called once the app has closed, or has failed to open. `app.close()` waits for it. */
  close?(): unknown;
}

interface Timed {
  /** Milliseconds since the epoch. */
  readonly startedAt: number;
  readonly durationMs: number;
}

/** What an app has done. An event holds no arguments, values, URLs, headers or error messages. */
export type AppEvent =
  /** A call of a client's method has ended, with all its retries. For a stream, it is closed. */
  | (Timed & {
      readonly type: 'request';
      readonly api: string;
      readonly method: string;
      readonly failure?: {
        /** Absent when what was thrown is no `ApiError`. */
        readonly kind: ApiErrorKind | undefined;
        readonly status: number | undefined;
        readonly verdict: Verdict;
      };
    })
  /** A statement has run. `sql` has `'…'` in place of each string in it. */
  | (Timed & { readonly type: 'statement'; readonly sql: string; readonly failed: boolean })
  /** A read has looked in the cache. `name` is its entry, such as `desserts.list`. */
  | { readonly type: 'cache'; readonly name: string; readonly outcome: 'hit' | 'stale' | 'miss' }
  /** A queued write has moved on, in this tab or process. After `failed` it is tried again. */
  | {
      readonly type: 'outbox';
      readonly id: string;
      readonly name: string;
      readonly step: 'queued' | 'failed' | 'accepted' | 'refused' | 'discarded';
    };

export type Emit = (event: AppEvent) => void;
