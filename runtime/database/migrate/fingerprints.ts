import { query } from '../install-component.js';
import type { Schema } from '../schema.js';
import type { Session } from '../session.js';
import { sqlWords, type Word } from './sql-words.js';

/**
 * Hashes each object of a PostgreSQL database, which does not keep its `CREATE` statements. The
 * generator runs this on the declared schema, and apps commit the hashes, so the text that is
 * hashed must never change. Qualifiers, spaces, casts and parentheses are left out of it, as they
 * differ between releases of PostgreSQL and between search paths.
 */
export const READ_FINGERPRINTS = `
WITH part (kind, namespace, name, text) AS (
  SELECT 'table', relnamespace, relname, concat_ws(' ', relrowsecurity, CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(oid) END)
    FROM pg_class WHERE oid > 16383 AND relkind IN ('r', 'p', 'v', 'm', 'f', 'c')
  UNION ALL SELECT 'table', relnamespace, relname,
      concat_ws(' ', attname, format_type(atttypid, atttypmod), attnotnull, attidentity, pg_get_expr(adbin, adrelid))
    FROM pg_class c JOIN pg_attribute ON attrelid = c.oid LEFT JOIN pg_attrdef ON adrelid = c.oid AND adnum = attnum
    WHERE c.oid > 16383 AND relkind IN ('r', 'p', 'v', 'm', 'f', 'c') AND attnum > 0 AND NOT attisdropped
  UNION ALL SELECT 'table', relnamespace, relname, pg_get_constraintdef(k.oid)
    FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid WHERE c.oid > 16383 AND contype <> 'n'
  UNION ALL SELECT 'table', relnamespace, relname, pg_get_indexdef(indexrelid)
    FROM pg_index JOIN pg_class c ON c.oid = indrelid WHERE c.oid > 16383 AND relkind <> 't'
      AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND conrelid = c.oid)
  UNION ALL SELECT 'table', relnamespace, relname, pg_get_triggerdef(t.oid)
    FROM pg_trigger t JOIN pg_class c ON c.oid = tgrelid WHERE NOT tgisinternal
  UNION ALL SELECT 'table', relnamespace, relname,
      concat_ws(' ', polname, polcmd, polpermissive, pg_get_expr(polqual, polrelid), pg_get_expr(polwithcheck, polrelid))
    FROM pg_policy JOIN pg_class c ON c.oid = polrelid
  UNION ALL SELECT 'sequence', relnamespace, relname, '' FROM pg_class c WHERE relkind = 'S'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype IN ('a', 'i', 'e'))
  UNION ALL SELECT 'type', typnamespace, typname, concat_ws(' ', format_type(typbasetype, typtypmod), typnotnull,
      (SELECT string_agg(enumlabel, ',' ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = t.oid),
      (SELECT string_agg(pg_get_constraintdef(oid), ',' ORDER BY conname) FROM pg_constraint WHERE contypid = t.oid AND contype = 'c'))
    FROM pg_type t WHERE oid > 16383 AND typtype IN ('e', 'd')
  UNION ALL SELECT 'function', pronamespace, proname, concat_ws(' ', pg_get_function_arguments(oid), pg_get_function_result(oid), prosrc)
    FROM pg_proc p WHERE oid > 16383
      AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'e')
  UNION ALL SELECT 'extension', NULL, extname, '' FROM pg_extension WHERE oid > 16383
)
SELECT kind || ' ' || coalesce(nullif(nspname, current_schema()) || '.', '') || name AS key,
  left(md5(string_agg(plain, ';' ORDER BY plain COLLATE "C")), 8) AS hash
FROM part LEFT JOIN pg_namespace n ON n.oid = namespace,
  regexp_replace(text, '[a-z_]\\w*\\.|::(character varying|text)(\\[\\])?|[\\s()]', '', 'g') AS plain
WHERE name !~ '^_tenon_' AND coalesce(nspname, '') !~ '^pg_' GROUP BY 1 ORDER BY 1`;

export type Fingerprints = ReadonlyMap<string, string>;

/** Nothing when the generated code has none to compare them with. */
export async function readFingerprints(
  session: Session,
  schema: Schema,
): Promise<Fingerprints | undefined> {
  if (!schema.fingerprints) return undefined;
  const rows = await query(session, READ_FINGERPRINTS);
  return new Map(rows.map(([key, hash]) => [String(key), String(hash)]));
}

export function hasAnyDeclaredTable({ fingerprints = {} }: Schema, actual: Fingerprints): boolean {
  return Object.keys(fingerprints).some((key) => key.startsWith('table ') && actual.has(key));
}

/**
 * Whether the database has every change from the statements `before` to the declared ones. Only the
 * objects that a changed statement names are compared.
 */
export function hasChangesSince(
  before: readonly string[],
  { create, fingerprints = {} }: Schema,
  actual: Fingerprints,
): boolean {
  const [earlier, now] = [new Set(before), new Set(create)];
  const changed = namesIn(
    [...before, ...create].filter((sql) => earlier.has(sql) !== now.has(sql)),
  );
  const declared = namesIn(create);
  return [...Object.keys(fingerprints), ...actual.keys()].every((key) => {
    const name = key.replace(/^\w+ (.*\.)?/, '').toLowerCase();
    if (!changed.has(name)) return true;
    // An object that is named but not made, such as an external table, is not the app's to compare.
    return key in fingerprints ? fingerprints[key] === actual.get(key) : declared.has(name);
  });
}

function namesIn(statements: readonly string[]): Set<string> {
  const within = ({ text, items }: Word): string[] => items?.flat().flatMap(within) ?? [text];
  return new Set(statements.flatMap(sqlWords).flatMap(within));
}
