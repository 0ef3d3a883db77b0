import { dialectOf } from './dialect.js';
import { refusal } from './migrate/refusal.js';
import type { Component, Session } from './session.js';

/** "tenon" in ASCII: the key of the advisory lock under which PostgreSQL schemas change. */
const SCHEMA_LOCK = 499917418350;

/** Runs a statement once, without keeping it prepared. `?` is the placeholder in any dialect. */
export async function query(
  session: Session,
  sql: string,
  ...values: unknown[]
): Promise<readonly (readonly unknown[])[]> {
  const text = values.length > 0 ? dialectOf(session).placeholders(sql) : sql;
  return (await session.execute({ sql: text, once: true }, values)).rows;
}

export async function tableNames(session: Session): Promise<string[]> {
  return (await query(session, dialectOf(session).listTables)).map(([name]) => String(name));
}

/** Keeps other clients from changing the schema until the transaction ends, as SQLite does itself. */
export async function lockSchema(session: Session): Promise<void> {
  const { lock } = dialectOf(session);
  if (lock) await query(session, lock(SCHEMA_LOCK));
}

/** The version of a component's tables: 0 when it has none. Refuses one that is too new. */
export async function installedVersion(session: Session, component: Component): Promise<number> {
  if (!(await tableNames(session)).includes('_tenon_versions')) return 0;
  const sql = 'SELECT version FROM _tenon_versions WHERE component = ?';
  const version = Number((await query(session, sql, component.name))[0]?.[0] ?? 0);
  if (version <= component.versions.length) return version;
  throw refusal(
    'newer-database',
    `This database was written by a newer Tenon: its "${component.name}" tables are at version ${version}, and this app knows version ${component.versions.length}. Update the app.`,
  );
}

/** Creates or upgrades a component's `_tenon_` tables, atomically. */
export async function installComponent(session: Session, component: Component): Promise<void> {
  const { name, versions } = component;
  if ((await installedVersion(session, component)) === versions.length) return;
  await session.transaction(async (inside) => {
    await lockSchema(inside);
    const pending = versions.slice(await installedVersion(inside, component));
    await query(
      inside,
      'CREATE TABLE IF NOT EXISTS _tenon_versions (component TEXT PRIMARY KEY, version INTEGER NOT NULL)',
    );
    for (const step of pending.flat())
      await (typeof step === 'string' ? query(inside, step) : step(inside));
    await query(
      inside,
      'INSERT INTO _tenon_versions VALUES (?, ?) ON CONFLICT (component) DO UPDATE SET version = excluded.version',
      name,
      versions.length,
    );
  });
}
