import type { FuncCall } from 'libpg-query';
import type { ValueType } from '../../../ir/database.js';
import type { JsonBuilder, JsonDialect } from '../../infer/dialect.js';
import type { Call } from '../../infer/query-tree.js';
import { uniqueKeys } from '../../queries/row-keys.js';
import { codeTokens } from '../../text/tokenize.js';
import { closingParen, quoteName } from '../../text/tokens.js';
import { bodiesOf, bodyOf, typeNameOf } from '../nodes.js';
import type { SchemaContext } from '../schema-context.js';
import { JSON_VALUE, reconcile, type TypeMap } from './type-map.js';

const BUILDERS: readonly (readonly [RegExp, JsonBuilder])[] = [
  [/^jsonb?_build_object$/, 'object'],
  [/^jsonb?_build_array$/, 'tuple'],
  [/^jsonb?_agg$/, 'list'],
  [/^jsonb?_object_agg$/, 'record'],
  [/^(to_jsonb?|row_to_json|array_to_json)$/, 'same'],
];

export function postgresJson(
  types: TypeMap,
  withDefault: SchemaContext['withDefault'],
  camelCase: boolean,
): JsonDialect {
  return {
    builder: (name) => BUILDERS.find(([pattern]) => pattern.test(name))?.[1],
    result: (built) => built && { kind: 'json', native: true, built },
    rowKeys: (names) =>
      uniqueKeys(
        names.map((name) => ({ name })),
        camelCase,
      ),
    inside({ type }, expr, described): ValueType {
      // Without PostgreSQL's word, as in a view, only a type that was not computed is sure.
      if (described === undefined || described === 'unknown') {
        const isSure =
          expr?.kind === 'column' ||
          expr?.kind === 'literal' ||
          (type.kind === 'json' && type.native);
        return isSure && type.kind !== 'unknown' ? type : JSON_VALUE;
      }
      // A row becomes an object, and so does a type with a cast of its own to JSON.
      const isRow = types.hasParts(described) && !/range(\[\])?$/.test(described);
      if (isRow || /(^|\.)(hstore|geometry)(\[\])?$/.test(described)) return JSON_VALUE;
      return withDefault(described, reconcile(types.resultType(described), type));
    },
  };
}

/**
 * Finds the types of a call's arguments, which PostgreSQL does not describe. It is asked about the
 * statement with a function that does not exist in the call's place, and its error lists them.
 */
export class ArgumentTypes {
  readonly #sql: string;
  readonly #answers = new Map<string, readonly string[] | undefined>();

  constructor(sql: string) {
    this.#sql = sql;
  }

  /** Before `fetch`, the function that this gives only notes the question. */
  readonly describer =
    ({ location = 0 }: FuncCall): NonNullable<Call['describe']> =>
    (row) => {
      const start = Buffer.from(this.#sql).toString('utf8', 0, location).length;
      const rest = this.#sql.slice(start);
      const tokens = codeTokens(rest, 'postgres');
      const open = tokens.findIndex(({ key }) => key === '(');
      const columns = row?.names.map((name) => `${quoteName(row.table)}.${quoteName(name)}`);
      const call = columns
        ? `(${columns.join(', ')}${rest.slice(tokens[closingParen(tokens, open)]?.start)}`
        : rest.slice(tokens[open]?.start);
      const question = `${this.#sql.slice(0, start)}tenon_types${call}`;
      if (!this.#answers.has(question)) this.#answers.set(question, undefined);
      return this.#answers.get(question);
    };

  async fetch({ describeCache, catalog }: SchemaContext): Promise<void> {
    for (const question of this.#answers.keys()) {
      const answer = await describeCache.describe(question);
      const listed =
        'code' in answer &&
        /^function tenon_types\((.*)\) does not exist/s.exec(answer.message)?.[1];
      if (!listed) continue;
      const casts = (listed.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((type) => `NULL::${type}`);
      const items = bodiesOf(
        bodyOf(catalog.parse(`SELECT ${casts.join()}`)?.[0], 'SelectStmt')?.targetList,
        'ResTarget',
      );
      this.#answers.set(
        question,
        items.map(({ val }) => catalog.typeName(typeNameOf(bodyOf(val, 'TypeCast')?.typeName))),
      );
    }
  }
}
