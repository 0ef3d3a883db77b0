import type { Session } from '../../database/session.js';
import { idOf, type Key, type NamedCells } from '../rows/cells.js';
import { batches, repeated, run } from '../storage/sql.js';

/**
 * An index over the JSON of outbox records and pending rows, so that finding those which concern a
 * row or a temporary value does not read them all. These texts are part of the stored format.
 */
export const mention = {
  temporary: (text: string): string => `key ${text}`,
  row: (table: string, key: Key): string => `row ${table} ${idOf(key)}`,
  /** A row that is named by an address, and is not cached yet. */
  address: (table: string, values: NamedCells): string =>
    `address ${table} ${idOf(
      Object.keys(values)
        .sort()
        .flatMap((name) => [name, values[name]]),
    )}`,
  anyAddress: (table: string): string => `address ${table}`,
  /** A row that a pending deletion took. */
  removed: (table: string, id: string): string => `removed ${table} ${id}`,
  /** A create that the server may have run without our hearing of it. */
  inDoubt: 'in doubt',
  /** A row whose table cannot show it as it should be, because of a constraint. */
  blocked: 'blocked',
};

export async function setMentions(
  tx: Session,
  owner: string,
  mentions: readonly string[],
): Promise<void> {
  await run(tx, 'DELETE FROM _tenon_mentions WHERE owner = ?', [owner]);
  for (const batch of batches([...new Set(mentions)])) {
    const sql = `INSERT INTO _tenon_mentions VALUES ${repeated('(?, ?)', batch.length)}`;
    await run(
      tx,
      sql,
      batch.flatMap((text) => [text, owner]),
    );
  }
}

export async function ownersOf(session: Session, mentions: readonly string[]): Promise<string[]> {
  const owners = new Set<string>();
  for (const batch of batches(mentions)) {
    const sql = `SELECT owner FROM _tenon_mentions WHERE mention IN (${repeated('?', batch.length)})`;
    for (const [owner] of await run(session, sql, batch)) owners.add(owner as string);
  }
  return [...owners];
}

export async function isMentioned(session: Session, text: string): Promise<boolean> {
  const sql = 'SELECT owner FROM _tenon_mentions WHERE mention = ? LIMIT 1';
  return (await run(session, sql, [text])).length > 0;
}
