import { rulesOf } from '../ir/dialects.js';
import type { SqlOptions } from '../config/sql-config.js';
import type { DatabaseIr } from '../ir/database.js';
import type { StageContext } from '../ir/stage-context.js';
import { SUPABASE } from './postgres/schema/supabase.js';
import { sortUnlabelled } from './sort-unlabelled.js';
import { readDefinition } from './text/definition.js';
import { plainText } from './text/plain-statements.js';
import { placeOf, type SourceStatement } from './text/source-statement.js';
import { splitScript } from './text/split-script.js';
import type { DialectName } from './text/tokenize.js';

/** Reads the definitions of what exists already. Their files' rows and labelled statements are left out. */
export function loadExternal(
  { external, platform, dialect }: SqlOptions,
  context: StageContext,
): { paths: string[]; statements: readonly SourceStatement[] } {
  const files = [
    ...(platform && rulesOf(dialect).hasSchemas ? [SUPABASE] : []),
    ...(external
      ? context.readAll({ patterns: external, requiredAt: { config: ['sql', 'external'] } })
      : []),
  ];
  const scripts = files.map((file) => splitScript(file, dialect));
  for (const script of scripts) script.diagnostics.forEach(context.report);
  const { definitions } = sortUnlabelled(scripts, dialect, context.report);
  return { paths: files.map(({ path }) => path), statements: definitions };
}

export function externalIr(
  statements: readonly SourceStatement[],
  dialect: DialectName,
): Pick<DatabaseIr, 'external'> {
  if (statements.length === 0) return {};
  const tables = statements.flatMap(({ tokens, file }) => {
    const { verb, object, target } = readDefinition(tokens) ?? {};
    if (!target || verb !== 'CREATE' || !/TABLE|VIEW/.test(object ?? '') || file === SUPABASE)
      return [];
    return target.token.kind === 'word' ? rulesOf(dialect).storedName(target.name) : target.name;
  });
  const setup = statements.map((one) => ({
    kind: 'schema' as const,
    sql: plainText(one, dialect).text,
    at: placeOf(one),
  }));
  return { external: { setup, tables } };
}
