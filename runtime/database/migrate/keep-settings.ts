import { dialectOf } from '../dialect.js';
import { query } from '../install-component.js';
import type { Session } from '../session.js';

const CHANGES_SETTING = /^(SET|RESET)\s|\bset_config\s*\(/i;

/** A script's `SET search_path` or `SET lock_timeout` must not stay on a pool's connection. */
export async function keepingSettings(
  session: Session,
  statements: readonly string[],
  run: () => Promise<void>,
): Promise<void> {
  const { listSettings } = dialectOf(session);
  if (!listSettings || !statements.some((sql) => CHANGES_SETTING.test(sql))) {
    return run();
  }
  const settings = await query(session, listSettings);
  async function restore(): Promise<void> {
    await query(session, 'RESET ALL');
    for (const [name, value] of settings) {
      if (String(name).startsWith('transaction_')) continue;
      await query(session, 'SELECT pg_catalog.set_config(?, ?, false)', name, value);
    }
  }
  try {
    await run();
  } catch (error) {
    // In a transaction this fails too, and the rollback restores them.
    await restore().catch(() => undefined);
    throw error;
  }
  await restore();
}
