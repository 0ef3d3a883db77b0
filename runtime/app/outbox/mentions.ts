import type { Session } from '../../database/session.js';
import { idOf, type Key, type NamedCells } from '../rows/cells.js';
import { addLinks, linkedTo, removeLinks } from '../rows/links.js';
import { run } from '../storage/sql.js';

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

/** The index is shared with the cache, whose names start with a table's and so never with this. */
const PREFIX = '_tenon ';

export async function setMentions(
  tx: Session,
  owner: string,
  mentions: readonly string[],
): Promise<void> {
  await removeLinks(tx, [PREFIX + owner]);
  await addLinks(
    tx,
    mentions.map((text) => [PREFIX + text, PREFIX + owner]),
  );
}

export async function ownersOf(session: Session, mentions: readonly string[]): Promise<string[]> {
  const sources = await linkedTo(
    session,
    mentions.map((text) => PREFIX + text),
  );
  return sources.map((source) => source.slice(PREFIX.length));
}

export async function isMentioned(session: Session, text: string): Promise<boolean> {
  const sql = 'SELECT source FROM _tenon_links WHERE target = ? LIMIT 1';
  return (await run(session, sql, [PREFIX + text])).length > 0;
}
