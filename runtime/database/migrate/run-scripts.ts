import { messageOf } from '../../values/thrown.js';
import { dialectOf } from '../dialect.js';
import { query } from '../install-component.js';
import type { Schema } from '../schema.js';
import type { Session } from '../session.js';
import { assertNoNewOrphans, countOrphans } from './check-references.js';
import { keepingSettings } from './keep-settings.js';
import { withStringsRequoted } from './misquoted-strings.js';
import { refusal } from './refusal.js';
import { structureOf } from './structure.js';

const WRITES = /^(INSERT|UPDATE|DELETE|MERGE|WITH|DO|CALL|SELECT)\b/i;

interface Script {
  readonly name: string;
  readonly statements: readonly string[];
}

/** Runs migrations, or the statements that build a new database, and checks foreign keys after. */
export async function runScripts(
  session: Session,
  schema: Schema,
  scripts: readonly Script[],
): Promise<void> {
  async function run(name: string, sql: string): Promise<void> {
    try {
      await query(session, sql);
    } catch (error) {
      const message = messageOf(error);
      const fixed =
        name.endsWith('.sqm') && withStringsRequoted(sql, message, structureOf(schema.create));
      if (fixed) return run(name, fixed);
      const [line] = sql.trim().split('\n');
      throw refusal('migration-failed', `${name} failed at \`${line}\`: ${message}.`, error);
    }
  }

  // Where the engine's own checks can be turned off, migrations run without them.
  const checksKeys = schema.foreignKeys && dialectOf(schema).enforceForeignKeys !== undefined;
  const { listDeferred } = dialectOf(schema);
  const orphans = checksKeys && (await countOrphans(session));
  for (const { name, statements } of scripts) {
    await keepingSettings(session, statements, async () => {
      for (const sql of statements) await run(name, sql);
    });
    // PostgreSQL cannot alter a table whose rows have checks pending, so each file's run at its end.
    if (!listDeferred || scripts.length === 1 || !statements.some((sql) => WRITES.test(sql)))
      continue;
    const deferred = (await query(session, listDeferred)).join(', ');
    if (deferred === '') continue;
    await run(name, `SET CONSTRAINTS ${deferred} IMMEDIATE`);
    await run(name, `SET CONSTRAINTS ${deferred} DEFERRED`);
  }
  if (orphans) assertNoNewOrphans(orphans, await countOrphans(session));
}
