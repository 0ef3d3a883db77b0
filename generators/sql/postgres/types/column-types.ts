import type { SqlOptions } from '../../../config/sql-config.js';
import { errorAt, warningAt } from '../../../diagnostics/diagnostic.js';
import type { ValueType } from '../../../ir/database.js';
import type { Report } from '../../schema-database.js';
import { placeOf } from '../../text/source-statement.js';
import { TypeMismatch } from '../../types/resolve-type.js';
import type { ColumnTyper } from '../catalog.js';
import type { SchemaContext } from '../schema-context.js';
import { resolveGivenType } from './resolve-given-type.js';
import type { Origins } from '../schema/schema-source.js';
import type { TypeMap } from './type-map.js';
import { columnSetting } from '../../types/column-settings.js';

/** A key of `sql.types` that names a PostgreSQL type, or a domain, converts all of its values. */
export function defaultTypes(
  map: TypeMap,
  types: SqlOptions['types'],
): SchemaContext['withDefault'] {
  return function withDefault(name, type): ValueType {
    const chain = map.chain(name).map((link) => link.name);
    const key = chain.find((link) => Object.hasOwn(types, link));
    const base = chain.at(-1) ?? name;
    if (key === undefined) {
      if (type.kind !== 'array' || !base.endsWith('[]')) return type;
      return {
        ...type,
        item: withDefault(type.item.kind === 'array' ? name : base.slice(0, -2), type.item),
      };
    }
    // A type of another kind was chosen by the user, or is the `number` of a LIMIT, so it is kept.
    if (type.kind !== map.valueType(name).kind || (type.kind === 'json' && (type.of ?? type.built)))
      return type;
    const typed = resolveGivenType(key, type, { types });
    return typed instanceof Error ? type : typed.type;
  };
}

/** Returns a function that types a column, applying its `AS` annotation if it has one. */
export function columnTyper(
  map: TypeMap,
  origins: Origins,
  options: SqlOptions,
  report: Report,
): ColumnTyper {
  const { types } = options;
  const withDefault = defaultTypes(map, types);
  const warned = new Set<string>();
  return (relation, column) => {
    let plain =
      relation.query === null
        ? map.valueType(column.type, column.checks)
        : map.resultType(column.type);
    for (let depth = 1; depth < column.dimensions; depth++) {
      plain = { kind: 'array', item: plain, nullableItems: false };
    }
    const setting = columnSetting(options, relation, column.name);
    if (setting) {
      // PostgreSQL itself says how a column is stored, so only the type after AS counts.
      const given = resolveGivenType(setting.annotation ?? setting.sqlType ?? '', plain, { types });
      if (!(given instanceof Error)) return given.type;
      report(
        errorAt(
          given instanceof TypeMismatch ? 'sql/type-mismatch' : 'sql/unknown-type',
          given.message,
          setting.at,
          given.hint,
        ),
      );
      return plain;
    }
    const declared = origins.column(relation, column);
    const span = declared?.definition.annotation;
    if (declared === undefined || span === undefined) return withDefault(column.type, plain);
    const { file, imports } = declared.statement;
    const text = file.text.slice(span.start, span.end);
    const typed = resolveGivenType(text, plain, { types, imports });
    if (!(typed instanceof Error)) return typed.type;
    const at = placeOf(declared.statement, span);
    if (typed instanceof TypeMismatch)
      report(errorAt('sql/type-mismatch', typed.message, at, typed.hint));
    else if (!warned.has(typed.typeName)) {
      warned.add(typed.typeName);
      const message = `\`${typed.typeName}\` is not in \`sql.types\`, so its columns have their storage type.`;
      const hint = `Map it in \`sql.types\`, such as \`{ '${typed.typeName}': './src/adapters.ts#name' }\`.`;
      report(warningAt('sql/unmapped-type', message, at, typed.hint ?? hint));
    }
    return plain;
  };
}
