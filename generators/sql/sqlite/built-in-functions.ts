import type { ValueType } from '../../ir/database.js';
import type { FunctionRule } from '../infer/dialect.js';
import {
  aggregate,
  anyNullable,
  arithmetic,
  choosing,
  named,
  partial,
  scalar,
  STANDARD_RULES,
  strict,
  total,
  totalAggregate,
  type Rules,
} from '../infer/function-rules.js';
import type { Call } from '../infer/query-tree.js';
import type { InferredValue } from '../infer/value.js';
import {
  BIGINT,
  BOOLEAN,
  BYTES,
  INTEGER,
  isInteger,
  isNumeric,
  literalsOf,
  NUMBER,
  storedKinds,
  STRING,
  STRING_OR_NUMBER,
  unionOf,
  UNKNOWN,
} from '../infer/value-types.js';

type Args = readonly InferredValue[];

const mayBe = (kind: ValueType['kind'], value: InferredValue | undefined): boolean =>
  value === undefined || storedKinds(value.type).includes(kind);
/** The math functions return NULL for non-numeric text, whereas the operators treat it as 0. */
const notNumeric = (args: Args): boolean => !args.every(({ type }) => isNumeric(type));
const firstIsNull = (args: Args): boolean => anyNullable(args.slice(0, 1));
const mayDivideByZero =
  (least: number) =>
  ([, divisor]: Args): boolean =>
    !(divisor?.nonZero && (least < 1 || isInteger(divisor.type))) &&
    !divisor?.constants?.every((value) => typeof value === 'number' && Math.abs(value) >= least);

function remainder(args: Args): ValueType {
  return arithmetic(args).kind === 'bigint' ? arithmetic(args.slice(1)) : arithmetic(args);
}

function bits(args: Args): ValueType {
  return args.some(({ type }) => type.kind === 'bigint') ? BIGINT : INTEGER;
}

function substring([text]: Args): ValueType {
  if (!mayBe('bytes', text)) return STRING;
  return mayBe('string', text) || mayBe('number', text) ? unionOf(STRING, BYTES) : BYTES;
}

const PATTERN: FunctionRule = { ...strict(BOOLEAN, STRING), compares: true };

const OPERATORS: Rules = {
  ...named(
    '+ -',
    strict(arithmetic, (args) => (bits(args) === BIGINT ? BIGINT : NUMBER)),
  ),
  '*': strict(arithmetic, NUMBER),
  '/': partial(arithmetic, [NUMBER], mayDivideByZero(Number.MIN_VALUE)),
  // Both sides are first cut to integers, so 0.5 divides by zero.
  '%': partial(remainder, [NUMBER], mayDivideByZero(1)),
  ...named('& | ~ << >>', strict(bits, bits)),
  '||': strict(STRING, STRING),
  '->': partial(STRING, [STRING, STRING_OR_NUMBER]),
  '->>': partial(STRING_OR_NUMBER, [STRING, STRING_OR_NUMBER]),
  // In some builds of SQLite, LIKE on a blob is always false, even when the other operand is NULL.
  ...named('like glob', { ...PATTERN, strict: 0, strictWhenTrue: true }),
  // An FTS4 query can name another column than the one before MATCH.
  match: { ...PATTERN, strict: 0 },
};

const TEXT: Rules = {
  ...named('lower upper trim ltrim rtrim unistr', strict(STRING, STRING)),
  ...named('length octet_length instr', strict(INTEGER, STRING)),
  // A part of an empty blob is NULL.
  ...named(
    'substr substring',
    partial(substring, [STRING, INTEGER], ([text]) => mayBe('bytes', text)),
  ),
  // With an empty pattern, the replacement is never looked at.
  replace: { ...strict(STRING, STRING), strict: 2 },
  ...named('concat soundex', total(STRING, STRING)),
  concat_ws: { ...scalar(STRING, [STRING], firstIsNull), strict: 1 },
  ...named('format printf', {
    ...scalar(
      STRING,
      [STRING, STRING_OR_NUMBER],
      ([format]) =>
        format?.nullable !== false ||
        !format.constants?.every((text) => /^(?:[^%\0]|%[-+ 0#,!.\d]*[sdfx])/.test(`${text}`)),
    ),
    strict: 1,
  }),
  ...named('quote unistr_quote', total(STRING, UNKNOWN)),
  hex: total(STRING, UNKNOWN),
  unhex: partial(BYTES, [STRING]),
  char: total(STRING, INTEGER),
  unicode: partial(INTEGER, [STRING]),
  typeof: total(literalsOf(['null', 'integer', 'real', 'text', 'blob']), UNKNOWN),
};

const MATHEMATICS: Rules = {
  abs: strict(arithmetic, NUMBER),
  round: strict(NUMBER, NUMBER, INTEGER),
  sign: partial(INTEGER, [NUMBER], notNumeric),
  ...named('ceil ceiling floor trunc', partial(arithmetic, [NUMBER], notNumeric)),
  ...named(
    'sin cos tan atan atan2 sinh cosh tanh asinh exp degrees radians',
    partial(NUMBER, [NUMBER], notNumeric),
  ),
  ...named('acos asin acosh atanh ln log log10 log2 pow power sqrt', partial(NUMBER, [NUMBER])),
  mod: partial(
    NUMBER,
    [NUMBER],
    (args) => notNumeric(args) || mayDivideByZero(Number.MIN_VALUE)(args),
  ),
  pi: total(NUMBER),
};

/** A date is text, unless a modifier says how to read a number. */
function moment(args: Args): ValueType {
  const modifiers = args
    .flatMap(({ constants = [] }) => constants)
    .join()
    .toLowerCase();
  if (modifiers.includes('auto')) return STRING_OR_NUMBER;
  return /unixepoch|julianday/.test(modifiers) ? NUMBER : STRING;
}

// These return NULL for text that is not a date. When the arguments are literals, the catalog runs
// the call to find out.
const DATES: Rules = {
  ...named('date time datetime', partial(STRING, [moment, STRING])),
  strftime: partial(STRING, [STRING, moment, STRING]),
  ...named('julianday unixepoch', partial(NUMBER, [moment, STRING])),
  timediff: partial(STRING, [STRING]),
  ...named('current_date current_time current_timestamp', total(STRING)),
};

function jsonFamily(prefix: 'json' | 'jsonb', type: ValueType): Rules {
  const family = (names: string): string => names.replace(/\S+/g, `${prefix}_$&`);
  const editing = (pathStep: number): FunctionRule => ({
    ...scalar(
      type,
      [STRING, STRING, STRING_OR_NUMBER],
      (args) =>
        args.length === 0 ||
        firstIsNull(args) ||
        // Removing the root leaves NULL.
        (pathStep === 1 &&
          args
            .slice(1)
            .some(({ constants, nullable }) => nullable || !constants || constants.includes('$'))),
    ),
    strict: 1,
  });
  return {
    [prefix]: strict(type, STRING),
    ...named(family('array object'), total(type, STRING_OR_NUMBER)),
    ...named(family('insert replace set array_insert'), editing(2)),
    ...named(family('remove'), editing(1)),
    ...named(family('patch'), strict(type, STRING)),
    ...named(family('extract'), {
      ...partial(unionOf(STRING_OR_NUMBER, type), [STRING]),
      strict: 1,
    }),
    ...named(family('group_array group_object'), totalAggregate(type, STRING_OR_NUMBER)),
  };
}

const JSON_FUNCTIONS: Rules = {
  ...jsonFamily('json', STRING),
  ...jsonFamily('jsonb', BYTES),
  json_array_length: partial(INTEGER, [STRING], (args) => args.length > 1),
  json_type: partial(
    literalsOf('null true false integer real text array object'.split(' ')),
    [STRING],
    (args) => args.length > 1,
  ),
  json_valid: { ...strict(BOOLEAN, STRING, INTEGER), strict: 1 },
  json_error_position: strict(INTEGER, STRING),
  json_pretty: { ...scalar(STRING, [STRING], firstIsNull), strict: 1 },
  json_quote: total(STRING, STRING_OR_NUMBER),
};

const AGGREGATES: Rules = {
  sum: aggregate(arithmetic, NUMBER),
  total: totalAggregate(NUMBER, NUMBER),
  ...named('avg median percentile percentile_cont percentile_disc', aggregate(NUMBER, NUMBER)),
  ...named('group_concat string_agg', aggregate(STRING, STRING)),
};

// The first argument is the table's own hidden column, which is NULL when an outer join misses.
const SEARCH: Rules = {
  bm25: scalar(NUMBER, [UNKNOWN, NUMBER], firstIsNull),
  // These return NULL when the column is NULL.
  highlight: scalar(STRING, [UNKNOWN, INTEGER, STRING], () => true),
  snippet: scalar(STRING, [UNKNOWN, STRING_OR_NUMBER], () => true),
  offsets: scalar(STRING, [UNKNOWN], firstIsNull),
  matchinfo: scalar(BYTES, [UNKNOWN, STRING], firstIsNull),
  ...named(
    'optimize fts5_get_locale rtreecheck rtreenode sqlite_compileoption_get',
    scalar(STRING, [UNKNOWN], () => true),
  ),
  ...named(
    'fts5 fts5_locale fts5_insttoken sqlite_log unknown',
    scalar(UNKNOWN, [STRING], () => true),
  ),
  ...named(
    'rtreedepth sqlite_offset',
    scalar(INTEGER, [UNKNOWN], () => true),
  ),
};

const OTHERS: Rules = {
  ...named('likely unlikely likelihood', {
    ...choosing('scalar', ['alike', NUMBER], ([value]) => [value]),
    strict: 1,
  }),
  // The result is nearly always beyond 2^53.
  random: { ...total(BIGINT), volatile: true },
  randomblob: { ...total(BYTES, INTEGER), volatile: true },
  zeroblob: total(BYTES, INTEGER),
  ...named('changes total_changes last_insert_rowid subtype', total(INTEGER, UNKNOWN)),
  ...named('sqlite_version sqlite_source_id fts5_source_id', total(STRING)),
  sqlite_compileoption_used: strict(BOOLEAN, STRING),
};

/** Every SQLite function and operator, except those that have their own node in the query tree. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, FunctionRule> = new Map(
  [
    STANDARD_RULES,
    OPERATORS,
    TEXT,
    MATHEMATICS,
    DATES,
    JSON_FUNCTIONS,
    AGGREGATES,
    SEARCH,
    OTHERS,
  ].flatMap((rules) => Object.entries(rules)),
);

const LEAST: FunctionRule = { ...choosing('scalar', ['alike'], (args) => args), strict: Infinity };
const GREATEST: FunctionRule = {
  ...LEAST,
  result: (args) => {
    const isPositive = ({ constants }: InferredValue): boolean =>
      !!constants?.every((value) => Number(value) > 0);
    return { ...LEAST.result(args, true), nonZero: !notNumeric(args) && args.some(isPositive) };
  },
};

const TEXT_PATTERN: FunctionRule = { ...PATTERN, strict: 1, strictWhenTrue: true };

export function builtInRule({ name, args }: Call): FunctionRule | undefined {
  // With one argument these are aggregates.
  if ((name === 'min' || name === 'max') && args.length > 1)
    return name === 'min' ? LEAST : GREATEST;
  const [, pattern] = args;
  const isText =
    (pattern?.kind === 'literal' && pattern.type === 'string') ||
    (pattern?.kind === 'call' && pattern.name === '||') ||
    pattern?.kind === 'parameter';
  if ((name === 'like' || name === 'glob') && isText) return TEXT_PATTERN;
  return BUILT_IN_FUNCTIONS.get(name);
}
