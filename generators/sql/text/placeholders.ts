import { rulesOf } from '../../ir/dialects.js';
import type { SourceStatement, Span } from './source-statement.js';
import type { DialectName, Token } from './tokenize.js';
import { hasKeys, unquote } from './tokens.js';

/** One place where a statement takes a value. The span is in the file. */
export interface Placeholder extends Span {
  /** Shared by all placeholders of one parameter, across the statements of a group. */
  readonly identity: string;
  /** Absent for `?` and `?1`, which are named after the column that they are used with. */
  readonly name?: string;
  /** `bare` is `IN ?`; `wrapped` is `IN (sqlc.slice(x))`. */
  readonly list?: 'bare' | 'wrapped';
  /** `sqlc.narg`. */
  readonly nullable?: true;
  /** It is tested for NULL or measured, which can be done to a whole list as well as to one value. */
  readonly whole?: 'null' | 'length';
}

export interface EmbedMacro extends Span {
  readonly table: Token;
}

export interface Marks {
  readonly placeholders: readonly Placeholder[];
  readonly embeds: readonly EmbedMacro[];
}

/** Finds a statement's parameters, in every spelling, and its sqlc macros. */
export function readMarks({ tokens }: SourceStatement, dialect: DialectName): Marks {
  const placeholders: Placeholder[] = [];
  const embeds: EmbedMacro[] = [];
  const { hasArrays, hasJsonKeys } = rulesOf(dialect);
  // In PostgreSQL, a colon between square brackets takes a slice.
  let brackets = 0;
  tokens.forEach((token, index) => {
    const { kind, key, text, start } = token;
    const next = tokens[index + 1];
    const inList = hasKeys(tokens, index - 1, 'IN') ? { list: 'bare' as const } : {};
    if (hasArrays && (key === '[' || key === ']')) brackets += key === '[' ? 1 : -1;
    if (kind === 'variable') {
      placeholders.push({ start, end: token.end, ...identify(text.slice(1), start), ...inList });
    } else if (key === ':' && (next?.kind === 'word' || next?.kind === 'number')) {
      const isSlice = brackets > 0 && !['[', ',', '('].includes(tokens[index - 1]?.key ?? '');
      const endsJsonKey = hasJsonKeys && tokens[index - 1]?.kind === 'string';
      if (!isSlice && !endsJsonKey)
        placeholders.push({ start, end: next.end, ...identify(next.text, start), ...inList });
    } else if (key === 'SQLC' && next?.key === '.') {
      const [macro, open, argument, close] = tokens.slice(index + 2, index + 6);
      if (open?.key !== '(' || argument === undefined || close?.key !== ')') return;
      const span = { start, end: close.end };
      const named = { ...span, ...identify(unquote(argument), start), ...inList };
      if (macro?.key === 'EMBED') embeds.push({ ...span, table: argument });
      else if (macro?.key === 'ARG') placeholders.push(named);
      else if (macro?.key === 'NARG') placeholders.push({ ...named, nullable: true });
      else if (macro?.key === 'SLICE') placeholders.push({ list: 'wrapped', ...named });
    }
  });
  return { placeholders: placeholders.map((one) => withWholeUse(one, tokens)), embeds };
}

function withWholeUse(placeholder: Placeholder, tokens: readonly Token[]): Placeholder {
  const first = tokens.findIndex(({ start }) => start === placeholder.start);
  const next = tokens.findIndex(({ end }) => end === placeholder.end) + 1;
  const isTested =
    hasKeys(tokens, next, 'IS', 'NULL') ||
    hasKeys(tokens, next, 'IS', 'NOT', 'NULL') ||
    /^(IS|NOT)NULL$/.test(tokens[next]?.key ?? '');
  if (isTested && !placeholder.list) return { ...placeholder, whole: 'null' };
  return hasKeys(tokens, first - 2, 'JSON_ARRAY_LENGTH', '(')
    ? { ...placeholder, whole: 'length' }
    : placeholder;
}

export function hasPlaceholders(statement: SourceStatement, dialect: DialectName): boolean {
  return readMarks(statement, dialect).placeholders.length > 0;
}

function identify(name: string, start: number): Pick<Placeholder, 'identity' | 'name'> {
  if (name === '') return { identity: `at ${start}` };
  return /^\d+$/.test(name)
    ? { identity: `number ${Number(name)}` }
    : { identity: `name ${name}`, name };
}
