import type { ValueType } from '../../ir/database.js';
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
  type QueryNode,
  type TableReference,
} from '../infer/query-tree.js';
import type { InferredValue } from '../infer/value.js';
import { isNothing, UNKNOWN } from '../infer/value-types.js';
import type { SchemaNames } from '../schema-database.js';
import { ANY_VALUE } from './array-rules.js';
import { Functions } from './functions.js';
import { lowerStatement, type SchemaFacts } from './lower/lower-query.js';
import { findAll, type Parse } from './nodes.js';
import {
  qualified,
  type StoredCatalog,
  type StoredColumn,
  type StoredRelation,
} from './schema/stored-catalog.js';
import { reconcile, type TypeMap } from './types/type-map.js';

/** Returns a column's type, taking the user's `AS` annotation and `sql.types` into account. */
export type ColumnTyper = (relation: StoredRelation, column: StoredColumn) => ValueType;

const SYSTEM_COLUMNS = ['ctid', 'xmin', 'xmax', 'tableoid'].map((name): ColumnShape => ({
  name,
  hidden: true,
  value: { type: UNKNOWN, nullable: false },
}));

/** The schema, as the inference pass asks about it. */
export class Catalog implements InferenceDialect, SchemaFacts, SchemaNames {
  readonly usingColumnsFirst = true;
  readonly returningSeesFrom = true;
  readonly hidesAliases = true;
  readonly relations: ReadonlyMap<string, StoredRelation>;
  readonly types: TypeMap;
  readonly functions: Functions;
  readonly parse: Parse;
  readonly #typeOf: ColumnTyper;
  readonly #columns = new Map<StoredRelation, ColumnShape[]>();

  readonly json: JsonDialect | undefined;
  readonly searchPath: readonly string[];
  /** The search path of the SQL that is being read, which a function may set for its own body. */
  #currentPath: readonly string[];

  constructor(
    stored: StoredCatalog,
    types: TypeMap,
    typeOf: ColumnTyper,
    parse: Parse,
    json?: JsonDialect,
  ) {
    this.json = json;
    this.searchPath = this.#currentPath = stored.searchPath;
    this.relations = new Map(stored.relations.map((one) => [qualified(one.schema, one.name), one]));
    this.types = types;
    this.parse = parse;
    this.#typeOf = typeOf;
    this.functions = new Functions(stored, this);
  }

  /** The parser has put unquoted names in lower case, and quoted ones are exact. */
  readonly fold = (name: string): string => name;

  /** The table that a name means, with or without its schema. */
  find(schema: string | undefined, name: string): StoredRelation | undefined {
    const schemas = schema === undefined ? this.#currentPath : [schema];
    return schemas.map((one) => this.relations.get(qualified(one, name))).find(Boolean);
  }

  tableNames(): StoredRelation[] {
    return [...this.relations.values()].filter(({ kind }) => kind !== 'composite');
  }

  functionNames(): string[] {
    return ['coalesce', 'greatest', 'least', ...this.functions.names];
  }

  isKeyword(word: string): boolean {
    const [select] = this.parse(`SELECT ${word} FROM ${word}`) ?? [];
    return findAll(select, 'RangeVar').length === 0;
  }

  typeName(name: string): string {
    return this.types.resolve(name, this.#currentPath);
  }

  table(reference: TableReference, args?: readonly InferredValue[]): TableShape | undefined {
    if (args !== undefined) return this.functions.table(reference, args);
    const relation = this.find(reference.schema, reference.name);
    if (relation === undefined) return undefined;
    const columns = this.columns(relation).map((column, index) =>
      this.hasParts(relation.columns[index]?.type ?? '') && column.value.type.kind !== 'custom'
        ? { ...column, value: { ...column.value, type: UNKNOWN } }
        : column,
    );
    return {
      columns: relation.kind === 'table' ? [...columns, ...SYSTEM_COLUMNS] : columns,
      indirect: relation.kind !== 'table' || relation.rules.length > 0,
      mayRewriteRows: this.family(relation).some(({ triggers }) =>
        triggers.some(({ before }) => before),
      ),
    };
  }

  rule(call: Call): FunctionRule {
    return this.functions.rule(call.name);
  }

  cast(name: string, { type: from }: InferredValue): ValueType {
    const type = this.types.inferredType(this.typeName(name));
    if (type.kind === 'json' && from.kind === 'json' && from.built) return from;
    if (type.kind !== 'array' || from.kind !== 'array' || from.item.kind === 'json') return type;
    const item = from.item.kind === 'array' ? type : type.item;
    return { ...from, item: isNothing(from.item) ? from.item : item };
  }

  hasParts(type: string): boolean {
    return this.types.hasParts(this.typeName(type));
  }

  returnsSet(name: string): boolean {
    return this.functions.named(name).some(({ returnsSet }) => returnsSet);
  }

  columnsOf({ schema, name }: TableReference): string[] | undefined {
    return this.find(schema, name)?.columns.map((column) => column.name);
  }

  /** The table, with its partitions and the tables that inherit from it, to any depth. */
  family(relation: StoredRelation): StoredRelation[] {
    const name = qualified(relation.schema, relation.name);
    const children = [...this.relations.values()].filter(({ parents }) => parents.includes(name));
    return [relation, ...children.flatMap((child) => this.family(child))];
  }

  columns(relation: StoredRelation): ColumnShape[] {
    let columns = this.#columns.get(relation);
    if (columns === undefined) {
      const declared = relation.columns.map((column) => this.#declared(relation, column));
      // Set first, because a view may refer back to itself through a function.
      this.#columns.set(relation, declared);
      const selected = relation.query === null ? undefined : this.infer(relation.query);
      columns = declared.map((column, index) => {
        const { value, implies } = selected?.[index] ?? {};
        if (value === undefined || selected?.length !== declared.length) return column;
        const { type } = column.value;
        const own = type.kind === 'custom' && value.type.kind !== 'custom';
        const inferred = own
          ? type
          : reconcile(type.kind === 'custom' ? (type.stored ?? type) : type, value.type);
        const { nullable, nullCauses } = value;
        return { ...column, implies, value: { type: inferred, nullable, nullCauses } };
      });
      this.#columns.set(relation, columns);
    }
    return columns;
  }

  /**
   * Infers the columns of the last statement in `sql`. Returns `undefined` if inference does not
   * support it.
   */
  infer(
    sql: string,
    wrap = (query: QueryNode) => query,
    searchPath = this.searchPath,
  ): readonly ColumnShape[] | undefined {
    const outerPath = this.#currentPath;
    this.#currentPath = searchPath;
    try {
      return inferStatement(wrap(lowerStatement(this.parse(sql)?.at(-1), this)), this).columns;
    } catch (error) {
      if (error instanceof CannotFollow) return undefined;
      throw error;
    } finally {
      this.#currentPath = outerPath;
    }
  }

  #declared(relation: StoredRelation, column: StoredColumn): ColumnShape {
    const { name, notNull, generated } = column;
    const nullable = relation.kind !== 'table' || !(notNull || this.types.isNotNull(column.type));
    const filler =
      nullable && !generated && column.default && this.infer(`SELECT ${column.default}`);
    return {
      name,
      value: { type: this.#typeOf(relation, column), nullable },
      generated,
      filledByDefault: !((filler && filler[0]?.value) || ANY_VALUE).nullable,
    };
  }
}
