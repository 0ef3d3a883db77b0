import type { StoredCatalog } from './stored-catalog.js';

/** Built-in objects have OIDs below this. */
export const FIRST_OWN_OID = 16384;

function qualify(namespace: string, name: string): string {
  return `(SELECT CASE WHEN nspname IN ('public', 'pg_catalog') THEN '' ELSE nspname || '.' END
    FROM pg_namespace WHERE oid = ${namespace}) || ${name}`;
}

/** Every type's name, as `StoredCatalog` spells it. */
export const TYPE_NAMES = `
SELECT own.oid, CASE WHEN item.oid IS NULL THEN ${qualify('own.typnamespace', 'own.typname')}
  ELSE ${qualify('item.typnamespace', 'item.typname')} || '[]' END AS name
FROM pg_type own LEFT JOIN pg_type item ON item.oid = own.typelem AND item.typarray = own.oid`;

const typeName = (oid: string): string => `(SELECT names ->> ${oid}::text FROM type_names)`;
const relationName = (oid: string): string =>
  `(SELECT ${qualify('relnamespace', 'relname')} FROM pg_class named WHERE named.oid = ${oid})`;
const columnNames = (relation: string, numbers: string): string =>
  `ARRAY(SELECT attname FROM unnest(${numbers}) WITH ORDINALITY AS key (number, place)
    JOIN pg_attribute ON attrelid = ${relation} AND attnum = number ORDER BY place)`;
export const inExtension = (catalog: string, oid: string): string =>
  `EXISTS (SELECT FROM pg_depend WHERE classid = '${catalog}'::regclass AND objid = ${oid} AND deptype = 'e')`;
const list = (query: string): string => `ARRAY(SELECT to_json(one) FROM (${query}) one)`;

const COLUMNS = `
SELECT attnum AS number, attname AS name, ${typeName('atttypid')} AS type,
  format_type(atttypid, atttypmod) AS "declaredType", attndims AS dimensions,
  attnotnull AND NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'n'
    AND conkey = ARRAY[attnum] AND (connoinherit OR NOT convalidated)) AS "notNull",
  pg_get_expr(adbin, adrelid) AS default, attidentity <> '' AS identity,
  attgenerated <> '' OR attidentity = 'a' AS generated,
  ARRAY(SELECT pg_get_expr(conbin, conrelid) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c'
    AND conkey = ARRAY[attnum] AND convalidated AND NOT connoinherit ORDER BY conname) AS checks,
  col_description(c.oid, attnum) AS comment
FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

const KEYS = `
SELECT indisprimary AS primary, ${columnNames('c.oid', '(indkey::int2[])[:indnkeyatts - 1]')} AS columns
FROM pg_index WHERE indrelid = c.oid AND indisunique AND indpred IS NULL AND indexprs IS NULL
ORDER BY indexrelid`;

const FOREIGN_KEYS = `
SELECT ${columnNames('c.oid', 'conkey')} AS columns, ${relationName('confrelid')} AS table,
  ${columnNames('confrelid', 'confkey')} AS references,
  CASE confdeltype WHEN 'r' THEN 'restrict' WHEN 'c' THEN 'cascade' WHEN 'n' THEN 'set null'
    WHEN 'd' THEN 'set default' ELSE 'no action' END AS "onDelete",
  confdeltype NOT IN ('a', 'r') OR confupdtype NOT IN ('a', 'r') AS cascades
FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f' AND conparentid = 0 ORDER BY oid`;

const RELATIONS = `
SELECT c.oid::int, nspname AS schema, relname AS name,
  CASE relkind WHEN 'v' THEN 'view' WHEN 'm' THEN 'materialized' WHEN 'f' THEN 'foreign'
    WHEN 'c' THEN 'composite' ELSE 'table' END AS kind,
  relispartition OR ${inExtension('pg_class', 'c.oid')} AS internal,
  obj_description(c.oid, 'pg_class') AS comment,
  CASE WHEN relkind IN ('v', 'm') THEN pg_get_viewdef(c.oid) END AS query,
  ${list(COLUMNS)} AS columns, ${list(KEYS)} AS keys, ${list(FOREIGN_KEYS)} AS "foreignKeys",
  ARRAY(SELECT DISTINCT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
    WHERE indrelid = c.oid AND coalesce(pg_get_expr(indpred, indrelid) LIKE '%IS NOT NULL)', true)) AS indexed,
  ARRAY(SELECT ${relationName('inhparent')} FROM pg_inherits WHERE inhrelid = c.oid) AS parents,
  ${list(`SELECT proname AS calls, tgtype & 2 <> 0 AS before FROM pg_trigger
    JOIN pg_proc ON pg_proc.oid = tgfoid WHERE tgrelid = c.oid AND NOT tgisinternal`)} AS triggers,
  ARRAY(SELECT pg_get_ruledef(oid) FROM pg_rewrite WHERE ev_class = c.oid AND ev_type <> '1') AS rules,
  ARRAY(SELECT pg_get_expr(polqual, polrelid) FROM pg_policy
    WHERE polrelid = c.oid AND polqual IS NOT NULL) AS policies
FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
WHERE c.oid >= ${FIRST_OWN_OID} AND relkind IN ('r', 'p', 'v', 'm', 'f', 'c') AND relpersistence <> 't'`;

const TYPES = `
SELECT ${typeName('t.oid')} AS name,
  CASE typtype WHEN 'e' THEN 'enum' WHEN 'd' THEN 'domain' WHEN 'c' THEN 'composite'
    WHEN 'r' THEN 'range' WHEN 'm' THEN 'range' ELSE 'other' END AS kind,
  ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS labels,
  ${typeName('typbasetype')} AS base, typnotnull AS "notNull", typdefault IS NOT NULL AS "hasDefault",
  ARRAY(SELECT pg_get_expr(conbin, 0) FROM pg_constraint
    WHERE contypid = t.oid AND contype = 'c' AND convalidated ORDER BY conname) AS checks
FROM pg_type t WHERE t.oid >= ${FIRST_OWN_OID} AND typarray <> 0`;

const FUNCTIONS = `
SELECT proname AS name, own, proretset AS "returnsSet", proisstrict AS strict,
  CASE prokind WHEN 'a' THEN 'aggregate' WHEN 'w' THEN 'window' ELSE 'scalar' END AS kind,
  provolatile = 'v' AS volatile, ${typeName('prorettype')} AS returns,
  ARRAY(SELECT coalesce(name, '') FROM unnest(proargnames, proargmodes) AS argument (name, mode)
    WHERE own AND (mode IS NULL OR mode IN ('i', 'b', 'v'))) AS inputs,
  ${list(`SELECT coalesce(name, '') AS name, ${typeName('type')} AS type
    FROM unnest(proargnames, proargmodes, proallargtypes) AS argument (name, mode, type)
    WHERE mode IN ('o', 'b', 't')`)} AS outputs,
  pronargs AS "argumentCount", pg_get_expr(proargdefaults, 0) AS defaults,
    (SELECT substr(setting, 13) FROM unnest(proconfig) setting
      WHERE setting LIKE 'search_path=%' AND prosqlbody IS NULL) AS "searchPath",
    (SELECT lanname FROM pg_language WHERE oid = prolang) AS language,
  CASE WHEN own THEN coalesce(pg_get_function_sqlbody(p.oid), prosrc) END AS body
FROM pg_proc p, LATERAL (SELECT p.oid >= ${FIRST_OWN_OID} AND NOT ${inExtension('pg_proc', 'p.oid')}) AS made (own)
WHERE own OR prokind IN ('a', 'w') OR proretset OR proallargtypes IS NOT NULL ORDER BY p.oid`;

/** Gives one row, whose one column is a `StoredCatalog`. */
export const READ_CATALOG = `
WITH type_names AS MATERIALIZED (SELECT jsonb_object_agg(oid, name) AS names FROM (${TYPE_NAMES}) one)
SELECT json_build_object(
  'relations', ${list(RELATIONS)}, 'types', ${list(TYPES)}, 'functions', ${list(FUNCTIONS)},
  'volatileNames', ARRAY(SELECT DISTINCT proname FROM pg_proc WHERE provolatile = 'v'),
    'searchPath', current_schemas(false),
    'operators', ARRAY(SELECT oprname FROM pg_operator o
    WHERE oid >= ${FIRST_OWN_OID} AND NOT ${inExtension('pg_operator', 'o.oid')})
) AS catalog`;

export interface CatalogRow {
  readonly catalog: StoredCatalog;
}
