import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { ValueType } from '../../ir/database.js';
import { INTEGER, storedKinds } from '../infer/value-types.js';
import type { Report } from '../schema-database.js';
import { placeOf } from '../text/source-statement.js';
import type { DeclaredColumn } from './declarations.js';
import { resolveType, storageOf, UnknownType } from './resolve-type.js';
import { typeOfColumn } from '../sqlite/affinity.js';
import { columnSetting } from './column-settings.js';

/** SQLDelight's own marks, which are not types. */
const NOT_TYPES = new Set(['VALUE', 'LOCK']);

/** A column of SQLite's, with its declaration if Tenon has seen one. */
interface AnnotatedColumn {
  readonly table: string;
  readonly name: string;
  readonly declared: DeclaredColumn | undefined;
}

export type Annotator = (plain: ValueType, column: AnnotatedColumn) => ValueType;

/** The key of `sql.types` that names a column's SQL type. One in mixed case, such as `Date`, is a name for `AS`. */
function keyOfType(types: SqlOptions['types'], declaredType: string): string | undefined {
  const spellings = [declaredType, declaredType.toUpperCase(), declaredType.toLowerCase()];
  return spellings.find((key) => Object.hasOwn(types, key));
}

/**
 * Returns a function that applies a column's entry in `sql.columns`, or else its `AS` type, or else
 * the entry in `sql.types` for its SQL type. It warns once for each unknown name.
 */
export function annotator(options: SqlOptions, report: Report): Annotator {
  const { types } = options;
  const warned = new Set<string>();
  return (inferred, { table, name, declared: column }) => {
    if (column === undefined) return inferred;
    const { file, imports } = column.statement;
    const setting = columnSetting(options, { name: table }, name);
    const sqlType = setting?.sqlType ?? column.definition.declaredType;
    const span = setting ? undefined : column.definition.annotation;
    const written = setting?.annotation ?? (span && file.text.slice(span.start, span.end));
    let plain = setting?.sqlType ? typeOfColumn(sqlType) : inferred;
    // A date column that counts seconds has been widened, and is not in the format of its type's others.
    const isUsual = plain.kind === typeOfColumn(sqlType).kind || plain.kind === 'literals';
    const text = written ?? (isUsual ? keyOfType(types, sqlType) : undefined);
    if (text === undefined || NOT_TYPES.has(text)) return plain;
    // Prisma's client stores a DATETIME as milliseconds.
    const isPrismaDate =
      !written &&
      types[text] === 'Date' &&
      /^DATETIME$/i.test(sqlType) &&
      file.path.endsWith('/migration.sql');
    if (isPrismaDate && !setting) plain = INTEGER;
    const at = setting?.at ?? placeOf(column.statement, span ?? column.definition.name);
    const typed = resolveType(text, { types, imports, storage: storageOf(plain) });
    if (typed instanceof UnknownType && setting) {
      report(errorAt('sql/unknown-type', typed.message, at, typed.hint));
      return plain;
    }
    if (typed instanceof UnknownType) {
      const isJson = /^Json\s*</.test(text);
      const keeps = isJson ? 'any JSON value' : 'their storage type';
      const hint = `Map it in \`sql.types\`, such as \`{ '${typed.typeName}': './src/adapters.ts#name' }\`.`;
      if (!warned.has(typed.typeName)) {
        const message = `\`${typed.typeName}\` is not in \`sql.types\`, so its columns have ${keeps}.`;
        report(warningAt('sql/unmapped-type', message, at, typed.hint ?? hint));
      }
      warned.add(typed.typeName);
      return isJson ? { kind: 'json' } : plain;
    }
    const { type } = typed;
    if (type.kind === 'bigint' && plain.kind === 'string') return { ...type, inText: true };
    if (fits(type, plain)) return isRefinement(type, plain) ? type : plain;
    const message = `A column of type ${sqlType} cannot hold \`${text}\` as it is.`;
    const hint = 'Change the SQL type, or name an adapter from `sql.types`.';
    // Kotlin code may have had an adapter for it, and SQLDelight's files must work unchanged.
    report(
      (file.path.match(/\.sqm?$/) ? warningAt : errorAt)('sql/type-mismatch', message, at, hint),
    );
    return plain;
  };
}

function fits(type: ValueType, plain: ValueType): boolean {
  const held = storedKinds(plain);
  if (type.kind === 'custom' || type.kind === 'unknown') return true;
  if (type.kind === 'date' || type.kind === 'bigint') return held.some((kind) => kind !== 'bytes');
  if (type.kind === 'boolean') return held.some((kind) => kind !== 'bytes');
  // A BLOB column stores text as it is.
  if (type.kind === 'json') return held.some((kind) => kind !== 'number');
  return storedKinds(type).every((kind) => held.includes(kind));
}

/** `TEXT AS String` must not undo a CHECK's union, nor `REAL AS Int` promise whole numbers. */
function isRefinement(type: ValueType, plain: ValueType): boolean {
  return (
    (type.kind !== plain.kind && !(type.kind === 'string' && plain.kind === 'literals')) ||
    type.kind === 'literals'
  );
}
