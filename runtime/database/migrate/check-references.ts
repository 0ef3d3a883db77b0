import { query } from '../install-component.js';
import type { Session } from '../session.js';
import { refusal } from './refusal.js';

/** For each pair of tables, how many rows of one refer to a row that the other does not have. */
export type Orphans = ReadonlyMap<string, number>;

export async function countOrphans(session: Session): Promise<Orphans> {
  const orphans = new Map<string, number>();
  const tables = await query(
    session,
    "SELECT name FROM sqlite_master WHERE type = 'table' AND sql LIKE '%references%'",
  );
  for (const [table] of tables) {
    const sql = 'SELECT parent, count(*) FROM pragma_foreign_key_check(?) GROUP BY parent';
    try {
      for (const [parent, count] of await query(session, sql, table)) {
        orphans.set(`rows of "${table}" with no parent in "${parent}"`, Number(count));
      }
    } catch (error) {
      if (!String(error).includes('mismatch')) throw error;
      orphans.set(`a foreign key of "${table}" that refers to no unique key`, 1);
    }
  }
  return orphans;
}

/** Orphans that the database came with are not the upgrade's doing, and do not stop it. */
export function assertNoNewOrphans(before: Orphans, after: Orphans): void {
  for (const [what, count] of after) {
    if (count <= (before.get(what) ?? 0)) continue;
    throw refusal(
      'migration-failed',
      `The foreign key check failed: the new schema would be left with ${what}. Cascades do not run during migrations, so a migration must delete child rows itself. If the schema needs foreign keys off, set \`sql.foreignKeys: false\`.`,
    );
  }
}
