import type { SqlBackend } from './backend.js';
import { postgresBackend } from './postgres/backend.js';
import { sqliteBackend } from './sqlite/backend.js';
import type { DialectName } from './text/tokenize.js';

const BACKENDS: Record<DialectName, SqlBackend> = {
  sqlite: sqliteBackend,
  postgres: postgresBackend,
};

/** Choosing costs nothing: a backend imports its engine and parser only when a method needs them. */
export function backendFor(dialect: DialectName): SqlBackend {
  return BACKENDS[dialect];
}
