import type { SqlFunction, ValueType } from '../../ir/database.js';
import type {
  ColumnShape,
  InferenceDialect,
  FunctionRule,
  JsonDialect,
  TableShape,
} from '../infer/dialect.js';
import { inferStatement } from '../infer/infer-statement.js';
import {
  CannotFollow,
  type Call,
  type Expr,
  type QueryNode,
  type TableReference,
} from '../infer/query-tree.js';
import type { Output } from '../infer/scope.js';
import { unknownValue, type InferredValue } from '../infer/value.js';
import { INTEGER, literalsOf, STRING, STRING_OR_NUMBER } from '../infer/value-types.js';
import type { SchemaNames } from '../schema-database.js';
import { codeTokens } from '../text/tokenize.js';
import { findOutsideParens, foldCase, quoteString } from '../text/tokens.js';
import type { Annotator } from '../types/annotated-type.js';
import type { Declarations } from '../types/declarations.js';
import { ruleOfFunction } from '../types/declared-functions.js';
import { typeOfCast, typeOfColumn } from './affinity.js';
import { builtInRule } from './built-in-functions.js';
import type { Engine } from './engine.js';
import { parseSqlite } from './lower/parse-sqlite.js';
import {
  storedColumns,
  storedForeignKeys,
  storedKeys,
  storedTables,
  type StoredColumn,
  type StoredKeys,
  type StoredTable,
} from './schema/stored-schema.js';
import { parseExpression, tableRules } from './schema/table-rules.js';
import { fullTextColumn, isFullText, moduleColumn } from './schema/virtual-columns.js';

const ROWID_NAMES = ['rowid', 'oid', '_rowid_'];
const DATE_FUNCTIONS = new Set(['date', 'time', 'datetime', 'strftime', 'julianday', 'unixepoch']);

export interface CatalogTable extends TableShape {
  /**
   * SQLite's own description of each stored column. These come first in `columns`, in the same
   * order.
   */
  readonly stored: readonly StoredColumn[];
  readonly keys?: StoredKeys;
}

/** SQLite and the user's schema, as the inference pass sees them. */
export class Catalog implements InferenceDialect, SchemaNames {
  readonly usingColumnsFirst = false;
  readonly returningSeesFrom = false;
  readonly fold = foldCase;
  readonly cast = typeOfCast;
  readonly json: JsonDialect | undefined;
  readonly tables: ReadonlyMap<string, StoredTable>;
  readonly #shapes = new Map<string, CatalogTable | undefined>();
  readonly #engine: Engine;
  readonly #declarations: Declarations;
  readonly #annotate: Annotator;
  readonly #functions: ReadonlyMap<string, FunctionRule>;

  constructor(
    engine: Engine,
    declarations: Declarations,
    annotate: Annotator,
    functions: readonly SqlFunction[],
    json?: JsonDialect,
  ) {
    this.json = json;
    this.#engine = engine;
    this.#declarations = declarations;
    this.#annotate = annotate;
    this.#functions = new Map(
      functions.map((one) => [one.name.toLowerCase(), ruleOfFunction(one)]),
    );
    this.tables = storedTables(engine);
  }

  table({ name }: Pick<TableReference, 'name'>): CatalogTable | undefined {
    const key = foldCase(name);
    if (!this.#shapes.has(key)) {
      // Set first, so that a table that refers back to itself is unknown instead of recursing
      // forever.
      this.#shapes.set(key, undefined);
      this.#shapes.set(key, this.#describe(key));
    }
    return this.#shapes.get(key);
  }

  rule(call: Call): FunctionRule | undefined {
    const declared = this.#functions.get(call.name);
    const rule = declared ?? builtInRule(call);
    if (declared || !rule) return rule;
    if (call.name === 'match' && this.#isSearched(call.args[0]))
      return { ...rule, strictWhenTrue: true };
    if (!DATE_FUNCTIONS.has(call.name)) return rule;
    return {
      ...rule,
      result: (args) => ({ ...rule.result(args, true), nullable: !this.#isDate(call.name, args) }),
    };
  }

  tableNames(): StoredTable[] {
    return [...this.tables.values()];
  }

  functionNames(): string[] {
    const rows = this.#engine.rows('SELECT DISTINCT name FROM pragma_function_list');
    return rows.map(({ name }) => String(name));
  }

  isKeyword(word: string): boolean {
    return this.#engine.isKeyword(word);
  }

  /** Whether it is the hidden column by which a whole full-text table is searched. */
  #isSearched(expr: Expr | undefined): boolean {
    return (
      expr?.kind === 'column' && isFullText(this.tables.get(foldCase(expr.name))?.virtual?.module)
    );
  }

  /** Whether a date function surely has a value, as `date('now', '-1 day')` does. */
  #isDate(name: string, args: readonly InferredValue[]): boolean {
    const literals = args.flatMap(({ constants = [], nullable }) =>
      constants.length === 1 && !nullable ? constants : [],
    );
    if (literals.length < args.length) return false;
    const list = literals.map((value) => (typeof value === 'string' ? quoteString(value) : value));
    return this.#engine.tryRows(`SELECT 1 WHERE ${name}(${list.join()}) IS NOT NULL`).length > 0;
  }

  #describe(key: string): CatalogTable | undefined {
    const table = this.tables.get(key);
    const stored = storedColumns(this.#engine, key);
    if (stored.length === 0) return undefined;
    if (table?.kind === 'view')
      return { stored, columns: this.#viewColumns(table, stored), indirect: true };
    const shape =
      table?.kind === 'table' ? this.#ordinary(table, stored) : this.#virtual(key, table, stored);
    const taken = new Set(stored.map(({ name }) => foldCase(name)));
    const rowids = (table?.hasRowid === false ? [] : ROWID_NAMES)
      .filter((name) => !taken.has(name))
      .map((name) => ({ name, hidden: true, value: { type: INTEGER, nullable: false } }));
    return { ...shape, columns: [...shape.columns, ...rowids] };
  }

  #ordinary(table: StoredTable, stored: readonly StoredColumn[]): CatalogTable {
    const keys = storedKeys(this.#engine, table, stored);
    const rules = tableRules(table.sql);
    const columns = stored.map(
      ({ name, declaredType, notNull, defaultSql, generated }): ColumnShape => {
        const plain = this.#plainType(declaredType, defaultSql);
        const literals = plain === STRING ? rules.literals.get(foldCase(name)) : undefined;
        const type = this.#annotated(
          literals?.length ? literalsOf(literals) : plain,
          table.name,
          name,
        );
        const nullable = !notNull && name !== keys.rowidAlias && !rules.filled.has(foldCase(name));
        const filledByDefault = nullable && defaultSql !== undefined && this.#isFilled(defaultSql);
        return { name, value: { type, nullable }, generated, filledByDefault };
      },
    );
    const mayRewriteRows =
      table.hasTriggers ||
      storedForeignKeys(this.#engine, table.name, this.tables).some(({ rewrites }) => rewrites);
    const shape = { stored, keys, columns, mayRewriteRows };
    this.#shapes.set(foldCase(table.name), shape);
    columns.forEach((column, index) => {
      const expr = rules.generated.get(foldCase(column.name));
      const computed = expr && this.#valueOf(expr, table.name);
      if (computed === undefined) return;
      const type = column.value.type.kind === 'unknown' ? computed.type : column.value.type;
      columns[index] = {
        ...column,
        value: { type, nullable: column.value.nullable && computed.nullable },
      };
    });
    return shape;
  }

  #virtual(
    key: string,
    table: StoredTable | undefined,
    stored: readonly StoredColumn[],
  ): CatalogTable {
    const module = table?.virtual?.module ?? key;
    const content = table?.virtual?.options.get('content');
    const theirs =
      content && isFullText(module) ? this.table({ name: content })?.columns : undefined;
    const columns = stored.map((column, index): ColumnShape => {
      const { name, hidden, declaredType, notNull } = column;
      const definition = this.#declarations.column(key, name)?.definition;
      const inContent = theirs?.find((other) => foldCase(other.name) === foldCase(name))?.value;
      const { type, nullable } = isFullText(module)
        ? fullTextColumn(table?.name ?? key, column, definition, inContent)
        : (moduleColumn(module, column, index) ?? {
            type: typeOfColumn(declaredType),
            nullable: !notNull,
          });
      // A row that a MATCH found always has a rank.
      const implies =
        module === 'fts5' && hidden && name !== 'rank' ? () => [index + 1] : undefined;
      return { name, hidden, implies, value: { type: this.#annotated(type, key, name), nullable } };
    });
    const parameters = isFullText(module)
      ? [STRING]
      : columns.filter(({ hidden }) => hidden).map(({ value }) => value.type);
    return { stored, columns, parameters, indirect: true };
  }

  #viewColumns({ name: view, sql }: StoredTable, stored: readonly StoredColumn[]): ColumnShape[] {
    const outputs = this.#infer(parseSqlite(sql.slice(viewBodyStart(sql))));
    return stored.map(({ name }, index) => {
      const output = outputs?.length === stored.length ? outputs[index] : undefined;
      if (output === undefined) return { name, value: unknownValue(`the view \`${view}\``) };
      // SQLite renames a view's second `id` column to `id:1`.
      const repeat = name.startsWith(`${output.name}:`) ? { suggestedKey: output.name } : undefined;
      const unnamed = output.name === name ? output.unnamed : repeat;
      return { name, value: output.value, implies: output.implies, unnamed };
    });
  }

  #annotated(plain: ValueType, table: string, column: string): ValueType {
    return this.#annotate(plain, {
      table,
      name: column,
      declared: this.#declarations.column(table, column),
    });
  }

  /** A DATETIME or the like is taken for text, unless its own default stores a number. */
  #plainType(declaredType: string, defaultSql: string | undefined): ValueType {
    const plain = typeOfColumn(declaredType);
    if (plain !== STRING || defaultSql === undefined || /CHAR|CLOB|TEXT/i.test(declaredType))
      return plain;
    const sql = `SELECT 1 FROM (SELECT (${defaultSql}) AS given) WHERE CAST(given AS NUMERIC) = given`;
    return this.#engine.tryRows(sql).length > 0 ? STRING_OR_NUMBER : plain;
  }

  #isFilled(defaultSql: string): boolean {
    const expr = parseExpression(defaultSql);
    return expr !== undefined && this.#valueOf(expr)?.nullable === false;
  }

  #valueOf(value: Expr, table?: string): InferredValue | undefined {
    const from = table === undefined ? undefined : ({ kind: 'table', name: table } as const);
    return this.#infer({
      kind: 'select',
      items: [{ kind: 'value', value, implicitName: '' }],
      from,
    })?.[0]?.value;
  }

  #infer(query: QueryNode | CannotFollow): readonly Output[] | undefined {
    try {
      return query instanceof CannotFollow ? undefined : inferStatement(query, this).columns;
    } catch (error) {
      if (error instanceof CannotFollow) return undefined;
      throw error;
    }
  }
}

/** Where the SELECT of a CREATE VIEW starts. */
function viewBodyStart(sql: string): number {
  const tokens = codeTokens(sql);
  return tokens[findOutsideParens(tokens, ({ key }) => key === 'AS') + 1]?.start ?? 0;
}
