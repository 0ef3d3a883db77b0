import type { ColumnShape, InferenceDialect, FunctionRule, TableShape } from '../infer/dialect.js';
import { anyNullable } from '../infer/function-rules.js';
import type { QueryNode } from '../infer/query-tree.js';
import type { InferredValue } from '../infer/value.js';
import { BIGINT, UNKNOWN } from '../infer/value-types.js';
import { ANY_VALUE, itemOf, rule } from './array-rules.js';
import { BUILT_IN_RULES } from './built-in-functions.js';
import { selectOne } from './lower/lower-expression.js';
import type { FunctionReference } from './lower/lower-query.js';
import type { StoredCatalog, StoredFunction, StoredRelation } from './schema/stored-catalog.js';
import { JSON_VALUE, type TypeMap } from './types/type-map.js';
import { codeTokens } from '../text/tokenize.js';

/** The built-in functions that expand JSON into rows. Only the `_text` variants return NULL. */
const JSON_ROWS = /^jsonb?_(each|array_elements|path_query)(_text)?$/;

/** The volatile functions that change nothing. */
const ONLY_VARIES =
  /random|uuid|^gen_salt$|^(clock_timestamp|timeofday|currval|lastval|array_shuffle|array_sample|current_query)$|_size$|^pgp_/;
const EFFECT_WORDS =
  /^(RAISE|ASSERT|NOTIFY|LOCK|PERFORM|CALL|SET|UPDATE|SHARE|CREATE|ALTER|DROP|GRANT|REVOKE|ANALYZE)$/;

/** The part of the catalog that is needed to type a function's result. */
interface FunctionCatalog extends Pick<InferenceDialect, 'table'> {
  readonly relations: ReadonlyMap<string, StoredRelation>;
  readonly types: TypeMap;
  hasParts(type: string): boolean;
  infer(
    sql: string,
    wrap?: (query: QueryNode) => QueryNode,
    searchPath?: readonly string[],
  ): readonly ColumnShape[] | undefined;
}

/** The result types of functions, in expressions and in FROM. Overloads are not distinguished. */
export class Functions {
  readonly #byName = new Map<string, StoredFunction[]>();
  readonly #operators: ReadonlySet<string>;
  readonly #volatile: ReadonlySet<string>;
  readonly #catalog: FunctionCatalog;
  readonly #bodies = new Map<StoredFunction, readonly ColumnShape[] | undefined>();

  constructor({ functions, operators, volatileNames }: StoredCatalog, catalog: FunctionCatalog) {
    this.#volatile = new Set(volatileNames);
    for (const one of functions) this.#byName.set(one.name, [...this.named(one.name), one]);
    this.#operators = new Set(operators);
    this.#catalog = catalog;
  }

  get ownNames(): string[] {
    return [...this.#byName.keys()].filter((name) => this.own(name).length > 0);
  }

  /** The built-in functions that Tenon knows, and the schema's own. */
  get names(): string[] {
    return [
      ...new Set([...Object.keys(BUILT_IN_RULES), ...this.#byName.keys(), ...this.#volatile]),
    ];
  }

  named(name: string): readonly StoredFunction[] {
    return this.#byName.get(name) ?? [];
  }

  own(name: string): StoredFunction[] {
    return this.named(name).filter(({ own }) => own);
  }

  rule(name: string): FunctionRule {
    const isOwn = this.own(name).length > 0 || this.#operators.has(name);
    const builtIn = Object.hasOwn(BUILT_IN_RULES, name) ? BUILT_IN_RULES[name] : undefined;
    if (builtIn && !isOwn) return builtIn;
    const only = builtIn ? undefined : this.#only(name);
    const result = (args: readonly InferredValue[]): InferredValue => {
      if (only === undefined) return ANY_VALUE;
      const [column, ...more] = this.#body(only) ?? [];
      const isWhole = column && more.length === 0 && !this.#catalog.hasParts(only.returns);
      const nullable =
        !isWhole ||
        column.value.nullable ||
        (only.strict && (anyNullable(args) || this.#mayDefaultToNull(only, args.length)));
      return { type: this.#typeOf(only.returns), nullable };
    };
    return { ...rule(result, this.named(name)[0]?.kind), volatile: true };
  }

  table(reference: FunctionReference, args: readonly InferredValue[]): TableShape | undefined {
    const columns =
      reference.declared?.map((name) => ({ name, value: ANY_VALUE })) ??
      this.#columns(reference, args);
    const counter = { name: 'ordinality', value: { type: BIGINT, nullable: false } };
    return columns && { columns: reference.ordinality ? [...columns, counter] : columns };
  }

  #columns(
    { name, alias }: FunctionReference,
    args: readonly InferredValue[],
  ): ColumnShape[] | undefined {
    const overloads = this.named(name);
    const isBuiltIn = this.own(name).length === 0;
    if (name === 'unnest' && isBuiltIn) {
      // Shorter arrays are padded with NULL, and an item of unknown type may be a row of several
      // columns.
      return args.map(itemOf).map((item) => ({
        name: args.length > 1 ? name : (alias ?? name),
        value: {
          ...item,
          nullable: item.nullable || args.length > 1 || item.type.kind === 'unknown',
        },
      }));
    }
    const [first] = overloads;
    const signature = (one: StoredFunction): string =>
      JSON.stringify(this.#fields(one)?.map((field) => field.name));
    if (first && overloads.some((one) => signature(one) !== signature(first))) return undefined;
    // Its columns are those of its argument's type.
    if (/_populate_record/.test(name) || first?.returns.startsWith('any')) return undefined;
    const fields = first && this.#fields(first);
    const isText = name.endsWith('_text');
    if (isBuiltIn && JSON_ROWS.test(name)) {
      return (fields ?? [{ name: alias ?? name, value: ANY_VALUE }]).map((field) => ({
        name: field.name,
        value:
          field.name === 'key' || isText
            ? { type: UNKNOWN, nullable: field.name !== 'key' }
            : { type: JSON_VALUE, nullable: false },
      }));
    }
    if (fields === undefined)
      return [{ name: alias ?? name, value: this.rule(name).result(args, true) }];
    const only = this.#only(name);
    const body = only?.returnsSet ? this.#body(only) : undefined;
    return fields.map(({ name, value: { type } }, index) => {
      const nullable = body?.length !== fields.length || body[index]?.value.nullable !== false;
      return { name, value: { type, nullable } };
    });
  }

  /** The columns of a function that gives rows; nothing for one that gives single values. */
  #fields({ outputs, returns }: StoredFunction): ColumnShape[] | undefined {
    const relation = this.#catalog.relations.get(returns);
    if (relation)
      return this.#catalog
        .table({ kind: 'table', name: relation.name, schema: relation.schema })
        ?.columns.filter(({ hidden }) => !hidden);
    if (outputs.length === 0 || (outputs.length === 1 && !outputs[0]?.name)) return undefined;
    return outputs.map(({ name, type }, index) => ({
      name: name || `column${index + 1}`,
      value: { type: this.#typeOf(type), nullable: true },
    }));
  }

  /** Arguments may be passed by name, so any default may be the one that a short call uses. */
  #mayDefaultToNull({ defaults, argumentCount }: StoredFunction, given: number): boolean {
    if (defaults === null || given >= argumentCount) return false;
    return this.#catalog.infer(`SELECT ${defaults}`)?.some(({ value }) => value.nullable) ?? true;
  }

  /** Whether a call does more than give a value, even if it writes no table. */
  hasEffect(name: string, seen = new Set<string>()): boolean {
    if (seen.has(name)) return false;
    seen.add(name);
    const own = this.own(name);
    if (own.length === 0) return this.#volatile.has(name) && !ONLY_VARIES.test(name);
    return own.some(({ body }) => {
      const tokens = codeTokens(body ?? '', 'postgres');
      return tokens.some(
        ({ key, text }, index) =>
          EFFECT_WORDS.test(key) ||
          (tokens[index + 1]?.key === '(' && this.hasEffect(text.toLowerCase(), seen)),
      );
    });
  }

  #typeOf(name: string): InferredValue['type'] {
    return name.startsWith('any') ? UNKNOWN : this.#catalog.types.inferredType(name);
  }

  #only(name: string): StoredFunction | undefined {
    const [only, ...more] = this.named(name);
    return more.length === 0 ? only : undefined;
  }

  /** What a function written in SQL selects. Its arguments count as nullable. */
  #body(one: StoredFunction): readonly ColumnShape[] | undefined {
    if (this.#bodies.has(one) || one.language !== 'sql' || one.body === null)
      return this.#bodies.get(one);
    // Set first, because the function may call itself.
    this.#bodies.set(one, undefined);
    const sql = one.body.replace(/^RETURN\b/, 'SELECT').replace(/^BEGIN ATOMIC([^]*)END$/, '$1');
    const asValue = (query: QueryNode): QueryNode => selectOne({ kind: 'subquery', query });
    const searchPath = one.searchPath
      ?.split(/,\s*/)
      .map((schema) => schema.replace(/^"(.*)"$/, '$1'));
    const columns = this.#catalog.infer(sql, one.returnsSet ? undefined : asValue, searchPath);
    this.#bodies.set(one, columns);
    return columns;
  }
}
