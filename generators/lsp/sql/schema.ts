import { tableName, type Table } from '../../ir/database.js';
import { rulesOf } from '../../ir/dialects.js';
import type { Position } from '../../ir/source.js';
import type { CheckedSql } from '../../sql/check-sql.js';
import type { ColumnShape, InferenceDialect, TableShape } from '../../sql/infer/dialect.js';
import type { TableReference } from '../../sql/infer/query-tree.js';
import { unknownValue } from '../../sql/infer/value.js';
import { readDefinition } from '../../sql/text/definition.js';
import { placeOf } from '../../sql/text/source-statement.js';
import type { DialectName, Token } from '../../sql/text/tokenize.js';
import { quoteName, unquote } from '../../sql/text/tokens.js';

export interface KnownTable {
  /** `note`, or `shop.note` outside `public`. */
  readonly id: string;
  readonly name: string;
  readonly schema: string | undefined;
  readonly at: Position | undefined;
  /** Absent for a platform's table, and for one that the database refused. */
  readonly ir: Table | undefined;
  /** The columns of a table that the database refused, as its text has them. */
  readonly written?: readonly ColumnShape[];
}

/** The tables that a statement can name, including those whose definitions have errors. */
export class Schema {
  readonly sql: CheckedSql;
  readonly dialect: DialectName;
  readonly tables: readonly KnownTable[];
  readonly fold: (name: string) => string;
  /** The real dialect, but it knows where columns are declared, and gives up at no table. */
  readonly lenient: InferenceDialect;
  readonly #searchPath: readonly (string | undefined)[];

  constructor(sql: CheckedSql) {
    const { dialect: real, tables, extras } = sql.schemaDatabase;
    this.sql = sql;
    this.dialect = sql.input.options.dialect;
    this.fold = real.fold;
    const { hasSchemas } = rulesOf(this.dialect);
    this.#searchPath = hasSchemas ? (extras?.searchPath ?? ['public']) : [undefined];
    const byId = new Map(tables.map((table) => [tableName(table), table]));
    const stored = real.tableNames().map(({ name, schema }): KnownTable => {
      const ir = byId.get(idOf(schema, name));
      return { id: idOf(schema, name), name, schema, at: ir?.at, ir };
    });
    this.tables = [...stored, ...this.#refusedTables(stored)];
    this.lenient = {
      fold: real.fold,
      rule: (call) => real.rule(call),
      cast: (type, operand) => real.cast(type, operand),
      usingColumnsFirst: real.usingColumnsFirst,
      returningSeesFrom: real.returningSeesFrom,
      table: (reference, args) => this.#withOrigins(reference, real.table(reference, args)),
    };
  }

  find({ name, schema }: Pick<TableReference, 'name' | 'schema'>): KnownTable | undefined {
    const named = this.tables.filter((table) => this.fold(table.name) === this.fold(name));
    const schemas = schema && rulesOf(this.dialect).hasSchemas ? [schema] : this.#searchPath;
    return schemas.flatMap((one) => named.find((table) => table.schema === one) ?? [])[0];
  }

  byId(id: string | undefined): KnownTable | undefined {
    return this.tables.find((table) => table.id === id);
  }

  columnsOf({ name, schema }: KnownTable): readonly ColumnShape[] {
    return this.lenient.table({ kind: 'table', name, schema })?.columns ?? [];
  }

  nameOf(token: Token): string {
    return token.kind === 'word' ? rulesOf(this.dialect).storedName(token.text) : unquote(token);
  }

  /** A name as a statement must write it. */
  spell(name: string): string {
    const isPlain =
      /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) &&
      rulesOf(this.dialect).storedName(name) === name &&
      !this.sql.schemaDatabase.dialect.isKeyword(name);
    return isPlain ? name : quoteName(name);
  }

  #withOrigins(reference: TableReference, shape: TableShape | undefined): TableShape {
    const table = this.find(reference);
    if (table === undefined) return shape ?? { columns: [] };
    const columns = (shape?.columns ?? []).map((column) => {
      const at = table.ir?.columns.find(({ name }) => name === column.name)?.at ?? table.at;
      return { ...column, origin: { name: column.name, at, table: table.id } };
    });
    return { ...shape, columns: table.written ?? columns };
  }

  #refusedTables(stored: readonly KnownTable[]): KnownTable[] {
    const ids = new Set(stored.map(({ id }) => this.fold(id)));
    return this.sql.input.definitions.flatMap((statement) => {
      const { verb, object, target, columns = [] } = readDefinition(statement.tokens) ?? {};
      if (verb !== 'CREATE' || (object !== 'TABLE' && object !== 'VIEW') || !target) return [];
      const [name, [home]] = [this.nameOf(target.token), this.#searchPath];
      const schema = home && (target.schema ?? home);
      const id = idOf(schema, name);
      if (ids.has(this.fold(id))) return [];
      const written = columns.map(({ name: token }) => ({
        name: this.nameOf(token),
        value: unknownValue('a table that has an error'),
        origin: { name: this.nameOf(token), at: placeOf(statement, token), table: id },
      }));
      return { id, name, schema, at: placeOf(statement, target.token), ir: undefined, written };
    });
  }
}

function idOf(schema: string | undefined, name: string): string {
  return schema === undefined || schema === 'public' ? name : `${schema}.${name}`;
}
