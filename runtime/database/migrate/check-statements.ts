import { dialectOf } from '../dialect.js';
import { messageOf } from '../../values/thrown.js';
import { DatabaseError } from '../database-error.js';
import { query } from '../install-component.js';
import type { Session } from '../session.js';
import { refusal } from './refusal.js';

export interface NamedSql {
  readonly name: string;
  readonly sql: string;
}

const MOST_NAMED = 5;
/** Other statements cannot be compiled without being run. */
const COMPILES = /^[\s(]*(SELECT|INSERT|UPDATE|DELETE|REPLACE|MERGE|WITH|VALUES|TABLE)\b/i;
const SQLITE_TOKENS = /--.*|\/\*[^]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\?/g;
const FOUND_PROBLEMS = 'TN001';

/** Has the database compile each statement, and refuses to open if one could not run. Runs none. */
export async function assertStatementsCompile(
  session: Session,
  statements: readonly NamedSql[],
): Promise<void> {
  const checked = statements.filter(({ sql }) => COMPILES.test(sql));
  if (checked.length === 0) return;
  const compile = { EXPLAIN: explainEach, PREPARE: prepareAll }[dialectOf(session).compilesWith];
  const problems = await compile(session, checked);
  if (problems.length === 0) return;
  const more = problems.length > MOST_NAMED ? `; and ${problems.length - MOST_NAMED} more` : '';
  throw refusal(
    'schema-changed',
    `This database lacks what the app's statements need: ${problems.slice(0, MOST_NAMED).join('; ')}${more}. Run its migrations, or generate again from its current schema.`,
  );
}

async function explainEach(session: Session, statements: readonly NamedSql[]): Promise<string[]> {
  const problems: string[] = [];
  for (const { name, sql } of statements) {
    const nulls = (sql.match(SQLITE_TOKENS) ?? []).filter((text) => text === '?').map(() => null);
    try {
      await session.execute({ sql: `EXPLAIN ${sql}`, once: true }, nulls);
    } catch (error) {
      // Compiling says nothing of the schema while the file is locked or read-only.
      if (!/locked|readonly/.test(messageOf(error))) problems.push(`${name}: ${messageOf(error)}`);
    }
  }
  return problems;
}

/** One round trip for all of them. Privileges are left out, as a transaction may change its role. */
async function prepareAll(session: Session, statements: readonly NamedSql[]): Promise<string[]> {
  const list = JSON.stringify(statements.map(({ name, sql }) => [name, sql]));
  let tag = 'tenon';
  while (list.includes(`$${tag}`)) tag += '_';
  const block = `DO $${tag}$ DECLARE one json; problems text[]; BEGIN
    FOR one IN SELECT json_array_elements($${tag}list$${list}$${tag}list$) LOOP
      BEGIN
        EXECUTE 'PREPARE tenon_check AS ' || (one ->> 1);
        EXECUTE 'DEALLOCATE tenon_check';
      EXCEPTION
        WHEN insufficient_privilege THEN NULL;
        WHEN syntax_error_or_access_rule_violation OR invalid_schema_name OR data_exception THEN
          problems := problems || ((one ->> 0) || ': ' || SQLERRM);
      END;
    END LOOP;
    IF problems IS NOT NULL THEN RAISE SQLSTATE '${FOUND_PROBLEMS}' USING MESSAGE = to_json(problems); END IF;
  END $${tag}$`;
  try {
    await query(session, block);
    return [];
  } catch (error) {
    const cause = error instanceof DatabaseError ? error.cause : undefined;
    if ((Object(cause) as { code?: unknown }).code !== FOUND_PROBLEMS) throw error;
    return JSON.parse(messageOf(cause)) as string[];
  }
}
