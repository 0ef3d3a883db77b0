import type { Connection, SqlResult, SqlStatement, WriteResult } from '../driver.js';

/** The rows of a statement that has columns, and otherwise what it did. */
export type Outcome = SqlResult['rows'] | WriteResult;

/**
 * Runs one statement at once, with none of the layers of `execute`, and may convert `values` in
 * place. Gives nothing, having done nothing, for a call that needs those layers.
 */
export type Shortcut = (values: unknown[]) => Outcome | undefined;

/** Kept by identity, so that a wrapper around a driver has none and sees every statement. */
export const shortcuts = /* @__PURE__ */ new WeakMap<
  Connection,
  (statement: SqlStatement) => Shortcut | undefined
>();
