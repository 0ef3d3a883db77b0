import type { ValueType } from '../../ir/database.js';
import {
  aggregate,
  anyNullable,
  named,
  partial,
  STANDARD_RULES,
  strict,
  total,
  totalAggregate,
  type Rules,
} from '../infer/function-rules.js';
import { oneOf, type InferredValue } from '../infer/value.js';
import { BIGINT, BOOLEAN, STRING, UNKNOWN } from '../infer/value-types.js';
import { ANY_VALUE, ARRAY_RULES, rule } from './array-rules.js';
import { JSON_VALUE } from './types/type-map.js';

const TEXTS: ValueType = { kind: 'array', item: STRING, nullableItems: false };

const isText = ({ type }: InferredValue = ANY_VALUE): boolean =>
  type.kind === 'string' || (type.kind === 'literals' && typeof type.values[0] === 'string');
const isNumber = ({ type }: InferredValue = ANY_VALUE): boolean => type.kind === 'number';

/**
 * PostgreSQL reports every result's type, so these rules are about nullability. They name a type
 * only where another rule depends on it. A function that is not listed counts as nullable, because
 * even many STRICT functions return NULL for some arguments.
 */
export const BUILT_IN_RULES: Rules = {
  ...STANDARD_RULES,
  ...ARRAY_RULES,

  'some value': { ...total(UNKNOWN), volatile: true },
  'or null': rule(([value = ANY_VALUE]) => ({ ...value, nullable: true })),
  'unless json': {
    ...rule(([value = ANY_VALUE]) => ({
      ...value,
      nullable: value.nullable || isJson(value),
    })),
    strict: 1,
  },
  'greatest or least': {
    ...rule((args) => ({ ...oneOf(args), nullable: args.every(({ nullable }) => nullable) })),
    parameters: ['alike'],
  },

  ...named(
    '+ - * / % ^ |/ ||/ @ & | << >> <<= >>= <-> <=> <#> !!',
    strict((args) => (args.some(isJson) ? JSON_VALUE : UNKNOWN)),
  ),
  ...named('~~ !~~ ~~* !~~* ~* !~ !~* ^@ @> <@ && ? ?| ?& -|- &< &>', {
    ...strict(BOOLEAN),
    compares: true,
  }),
  '~': strict(UNKNOWN),
  // With JSON on its left, it is NULL for a path that gives no boolean.
  '@@': partial(BOOLEAN, [], (args) => args.some(isJson)),
  ...named('-> #>', partial(JSON_VALUE, [])),
  ...named('->> #>>', partial(STRING, [])),
  '#-': strict(JSON_VALUE),
  // Array concatenation treats NULL as an empty array, so a non-null result does not prove that
  // both operands are non-null.
  '||': rule((args) => ({ type: concatenation(args), nullable: anyNullable(args) })),

  ...named(
    `btrim ltrim rtrim lpad rpad left right repeat replace reverse translate initcap casefold substr
    split_part overlay regexp_replace quote_ident quote_literal md5 encode chr to_hex normalize
    convert_from like_escape similar_to_escape unaccent crypt host abbrev ts_headline`,
    strict(STRING),
  ),
  ...named(
    `abs ceil ceiling floor round trunc sign sqrt cbrt power pow exp ln log log10 mod div gcd lcm
    sin cos tan cot asin acos atan atan2 sinh cosh tanh degrees radians width_bucket factorial
    length char_length character_length octet_length bit_length ascii position strpos starts_with
    regexp_like regexp_count regexp_instr decode convert_to sha224 sha256 sha384 sha512 digest hmac
    hashtext hashtextextended cardinality isempty isfinite lower_inc upper_inc lower_inf upper_inf
    age date date_trunc date_bin timezone to_date to_timestamp make_date make_time make_timestamp
    make_timestamptz make_interval justify_days justify_hours justify_interval
    to_tsvector to_tsquery plainto_tsquery phraseto_tsquery websearch_to_tsquery setweight ts_rank
    ts_rank_cd similarity word_similarity levenshtein uuid_generate_v5
    json_array_length jsonb_array_length pg_size_pretty`,
    strict(UNKNOWN),
  ),
  ...named('json_typeof jsonb_typeof jsonb_pretty', strict(STRING)),
  ...named(
    'to_json to_jsonb row_to_json array_to_json jsonb_set jsonb_insert json_strip_nulls jsonb_strip_nulls',
    strict(JSON_VALUE),
  ),
  ...named(
    'json_build_object jsonb_build_object json_build_array jsonb_build_array',
    total(JSON_VALUE),
  ),
  ...named('regexp_split_to_array tsvector_to_array', strict(TEXTS)),
  // The bounds of a range may be missing.
  ...named(
    'lower upper',
    partial(
      ([value]) => (isText(value) ? STRING : UNKNOWN),
      [],
      ([value]) => !isText(value),
    ),
  ),
  // With a pattern in place of a position, there may be no match.
  substring: partial(STRING, [], ([, from]) => !isNumber(from)),
  // These give NULL for an infinite date, but types assume finite values.
  ...named('extract date_part', strict(UNKNOWN)),
  // An empty format gives NULL.
  to_char: partial(STRING, [], ([, format]) => !format?.constants?.every(Boolean)),
  ...named('concat_ws format', {
    ...rule(([first]) => ({ type: STRING, nullable: first?.nullable ?? true })),
    strict: 1,
  }),
  array_to_string: rule((args) => ({ type: STRING, nullable: anyNullable(args.slice(0, 2)) })),
  string_to_array: rule(([text, , nullText]) => ({
    type: { ...TEXTS, nullableItems: nullText !== undefined },
    nullable: text?.nullable ?? true,
  })),
  ...named('concat quote_nullable', total(STRING)),
  ...named(
    'num_nulls num_nonnulls pg_typeof int4range int8range numrange daterange tsrange tstzrange',
    total(UNKNOWN),
  ),
  ...named(
    `now clock_timestamp statement_timestamp transaction_timestamp timeofday pi version
    current_database pg_backend_pid txid_current pg_current_xact_id lastval
    random random_normal gen_random_uuid uuidv4 uuidv7 uuid_generate_v1 uuid_generate_v1mc
    uuid_generate_v4 gen_random_bytes gen_salt nextval currval setval generate_series
    generate_subscripts regexp_split_to_table json_object_keys jsonb_object_keys
    pg_try_advisory_lock pg_try_advisory_xact_lock pg_advisory_unlock`,
    { ...strict(UNKNOWN), volatile: true },
  ),

  count: totalAggregate(BIGINT),
  ...named(
    'sum avg bool_and bool_or every bit_and bit_or bit_xor stddev_pop var_pop range_agg',
    aggregate(UNKNOWN),
  ),
  string_agg: aggregate(STRING),
  any_value: rule(
    ([value = ANY_VALUE], hasRows) => ({ ...value, nullable: value.nullable || !hasRows }),
    'aggregate',
  ),
  ...named(
    'json_agg jsonb_agg json_object_agg jsonb_object_agg',
    rule((_, hasRows) => ({ type: JSON_VALUE, nullable: !hasRows }), 'aggregate'),
  ),
  ...named('row_number rank dense_rank', { ...total(BIGINT), kind: 'window' }),
  ntile: { ...strict(UNKNOWN), kind: 'window' },
};

function isJson({ type }: InferredValue): boolean {
  return (type.kind === 'custom' ? type.stored : type)?.kind === 'json';
}

function concatenation(args: readonly InferredValue[]): ValueType {
  if (args.some(isJson))
    return args.every((arg) => isJson(arg) || arg.constants) ? JSON_VALUE : UNKNOWN;
  if (args.every(({ type }) => type.kind === 'array')) return oneOf(args).type;
  return args.every(isText) ? STRING : UNKNOWN;
}
