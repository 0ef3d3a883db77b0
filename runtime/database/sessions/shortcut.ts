import type { Connection, SqlResult, SqlStatement, WriteResult } from '../connection.js';

/** A statement's rows if it returns columns, and otherwise its write result. */
export type Outcome = SqlResult['rows'] | WriteResult;

/**
 * A fast path that runs one statement synchronously, skipping the layers of `execute`. It may
 * convert `values` in place. If the call needs those layers, it runs nothing and returns
 * `undefined`.
 */
export type Shortcut = (values: unknown[]) => Outcome | undefined;

/**
 * Each driver's fast paths. They are keyed by the driver object, so a wrapper around a driver has
 * none and sees every statement.
 */
export const shortcuts = /* @__PURE__ */ new WeakMap<
  Connection,
  (statement: SqlStatement) => Shortcut | undefined
>();
