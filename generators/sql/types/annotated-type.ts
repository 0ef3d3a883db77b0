import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { ValueType } from '../../ir/database.js';
import { storedKinds } from '../infer/value-types.js';
import type { Report } from '../schema-database.js';
import { placeOf } from '../text/source-statement.js';
import type { DeclaredColumn } from './declarations.js';
import { resolveType, storageOf, UnknownType } from './resolve-type.js';

/** SQLDelight's own marks, which are not types. */
const NOT_TYPES = new Set(['VALUE', 'LOCK']);

export type Annotator = (plain: ValueType, column: DeclaredColumn | undefined) => ValueType;

/** Returns a function that applies a column's `AS` type. It warns once for each unknown name. */
export function annotator(types: SqlOptions['types'], report: Report): Annotator {
  const warned = new Set<string>();
  return (plain, column) => {
    const span = column?.definition.annotation;
    if (column === undefined || span === undefined) return plain;
    const { file, imports } = column.statement;
    const text = file.text.slice(span.start, span.end);
    if (NOT_TYPES.has(text)) return plain;
    const at = placeOf(column.statement, span);
    const typed = resolveType(text, { types, imports, storage: storageOf(plain) });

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
    const message = `A column of type ${column.definition.declaredType} cannot hold \`${text}\` as it is.`;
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
