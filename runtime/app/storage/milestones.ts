import type { Session } from '../../database/session.js';
import { exclusively, run } from './sql.js';

/**
 * The place of something that happens once in a database's life, such as a release's first start or
 * a column's rename, in the order in which they happened. It is 0 for what has not.
 */
export async function milestone(session: Session, name: string): Promise<number> {
  const rows = await run(session, 'SELECT place FROM _tenon_milestones WHERE name = ?', [name]);
  return Number(rows[0]?.[0] ?? 0);
}

/** Notes that it has happened, unless that is known, and gives its place. */
export async function reachMilestone(session: Session, name: string): Promise<number> {
  const sql = 'INSERT INTO _tenon_milestones SELECT ?, count(*) + 1 FROM _tenon_milestones';
  return (
    (await milestone(session, name)) ||
    exclusively(session, async (tx) => {
      if ((await milestone(tx, name)) === 0) await run(tx, sql, [name]);
      return milestone(tx, name);
    })
  );
}
