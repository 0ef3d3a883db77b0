import { dialectOf } from '../dialect.js';
import { query } from '../install-component.js';
import type { Session } from '../session.js';
import { refusal } from './refusal.js';
import { differences, structureOf, type Structure } from './structure.js';

const MOST_NAMED = 5;

/** The structure that the database has. Only SQLite keeps the statements that made it. */
export async function readStructure(session: Session): Promise<Structure | undefined> {
  const { listDefinitions } = dialectOf(session);
  if (!listDefinitions) return undefined;
  const rows = await query(session, listDefinitions);
  return structureOf(rows.map(([sql]) => String(sql)));
}

interface Upgrade {
  /** What the app declares now, and what it did when it last opened this database. */
  readonly declared: readonly string[];
  readonly declaredBefore: readonly string[];
  /** What the database had before the migrations ran, and has now. */
  readonly before: Structure | undefined;
  readonly after: Structure | undefined;
  readonly migrated: boolean;
}

/** Refuses an upgrade that leaves out a change to the declared schema. */
export function assertSchemaMigrated(upgrade: Upgrade): void {
  if (upgrade.declared.length === 0) return;
  const keys = missedChanges(upgrade);
  if (keys.length === 0) return;
  const more = keys.length > MOST_NAMED ? ` and ${keys.length - MOST_NAMED} more` : '';
  const named = keys.slice(0, MOST_NAMED).map((key) => key.slice(0, 80));
  throw refusal(
    'schema-changed',
    `The schema has changed, and no migration brings this database to it: ${named.join(', ')}${more}. Draft one with \`tenon migrate new\`.`,
  );
}

/**
 * Migrations of real apps often end a little off the declared schema, with a default that only
 * `ADD COLUMN` needed, say. That is for `tenon migrate verify` to find: refusing it here would
 * lock users out. So a part counts only when it is missing, or changed with no migration's touch.
 */
function missedChanges({ declared, declaredBefore, before, after, migrated }: Upgrade): string[] {
  const wanted = structureOf(declared);
  const changed = declaredBefore.length > 0 ? differences(structureOf(declaredBefore), wanted) : [];
  const isComparable = [...wanted.values()].every(({ kind }) => kind !== 'statement');
  if (!before || !after || !isComparable) return migrated ? [] : changed;
  const missed = differences(wanted, after).filter((key) => {
    const want = wanted.get(key);
    const have = after.get(key);
    if (want && !have && /^(table|view|column)$/.test(want.kind)) return true;
    return changed.includes(key) && !(want && have && have.shape !== before.get(key)?.shape);
  });
  // A table that is missing or left over speaks for its parts.
  return missed.filter((key) => {
    const table = `table ${(wanted.get(key) ?? after.get(key))?.table}`;
    return !missed.includes(table) || wanted.has(table) === after.has(table);
  });
}

/** Whether a SQLite database has all that the app declares. It may have more. */
export function hasAllDeclared(
  declared: readonly string[],
  actual: Structure | undefined,
): boolean {
  if (!actual || declared.length === 0) return false;
  const wanted = structureOf(declared);
  return differences(wanted, actual).every((key) => !wanted.has(key));
}
