import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { closestName, didYouMean } from '../../diagnostics/did-you-mean.js';
import type { EditedText } from '../text/edited-text.js';
import { endlessError } from '../statement-diagnostics.js';
import { findPasted, PASTED_HINT } from '../text/pasted-text.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import type { Token } from '../text/tokenize.js';
import { foldCase, isName, unquote } from '../text/tokens.js';
import { BUILT_IN_FUNCTIONS } from './built-in-functions.js';
import type { Engine, EngineError } from './engine.js';
import { storedColumns, storedTables } from './schema/stored-schema.js';

/** An error, with the SQL that caused it. */
export interface ErrorWithText extends EngineError {
  readonly text?: EditedText | undefined;
}

/** Matches the token before a name that is neither qualified nor an alias. */
const UNQUALIFIED = /^(?!(\.|AS|:)$)/;

const COMMON_KEYWORDS =
  `SELECT INSERT UPDATE DELETE CREATE TABLE VIEW INDEX TRIGGER FROM WHERE INTO VALUES
  JOIN LEFT INNER GROUP ORDER HAVING LIMIT OFFSET RETURNING DISTINCT UNION EXISTS CONFLICT PRIMARY
  REFERENCES DEFAULT UNIQUE NULL BETWEEN`.split(/\s+/);

/** The table named in a "no such table" message. */
export function missingTable(message: string): string | undefined {
  return /no such (?:table|view): (?:main\.)?(.*)/s.exec(message)?.[1];
}

/** Turns SQLite's message into a diagnostic that points at the cause. */
export function explainError(
  refused: ErrorWithText,
  statement: SourceStatement,
  engine: Engine,
): Diagnostic {
  const { message, offset, text } = refused;
  if (refused.isEndless) return endlessError(statement, message);
  const { tokens } = statement;
  const original = offset === undefined ? undefined : text?.original(offset);
  const pointed = original === undefined ? -1 : tokens.findIndex(({ end }) => end > original);
  // Some errors have no offset, and an error in a trigger has an offset into the trigger's text, so
  // the token is found by name.
  const tokenCalled = (name: string, after?: RegExp): Token | undefined => {
    const isIt = (token: Token): boolean =>
      isName(token) && foldCase(unquote(token)) === foldCase(name);
    const near = pointed === -1 ? undefined : tokens.slice(pointed, pointed + 5).find(isIt);
    const placed = tokens.find(
      (token, index) => isIt(token) && after?.test(tokens[index - 1]?.key ?? ''),
    );
    return near ?? placed ?? tokens.find(isIt);
  };
  const at = (token: Token | undefined): Diagnostic['at'] => placeOf(statement, token);

  const pasted = findPasted(statement);
  if (pasted !== undefined) {
    const cause = `SQLite takes this character (${pasted.code}) for part of a name.`;
    return errorAt('sql/syntax', cause, pasted.at, PASTED_HINT);
  }

  const table = missingTable(message);
  if (table !== undefined) {
    const commonTables = tokens.filter(
      (_, index) => tokens[index + 1]?.key === 'AS' && tokens[index + 2]?.key === '(',
    );
    const names = [
      ...[...storedTables(engine).values()].map(({ name }) => name),
      ...commonTables.map(unquote),
    ];
    const hint =
      didYouMean(table, names) ?? 'Add its CREATE TABLE to a file that `sql.files` matches.';
    return errorAt(
      'sql/unknown-table',
      `There is no table \`${table}\`.`,
      at(tokenCalled(table, /^(FROM|JOIN|INTO|UPDATE|ON|REFERENCES)$/)),
      hint,
    );
  }

  const column =
    /(?:no such column:|has no column named|unknown column|cannot join using column) "?(.*?)"?(?: in foreign key definition| - column not present.*| - should this be a string literal.*)?$/s.exec(
      message,
    )?.[1];
  if (column !== undefined) {
    const [name = '', qualifier] = tokenCalled(column) ? [column] : column.split('.').reverse();
    const { columns, qualifiers } = namesInScope(statement, qualifier, engine);
    if (
      qualifier !== undefined &&
      !/^(new|old|excluded)$/i.test(qualifier) &&
      !qualifiers.some((one) => foldCase(one) === foldCase(qualifier))
    ) {
      const hint = didYouMean(qualifier, qualifiers);
      return errorAt(
        'sql/unknown-table',
        `No table here is called \`${qualifier}\`.`,
        at(tokenCalled(qualifier)),
        hint,
      );
    }
    return errorAt(
      'sql/unknown-column',
      `There is no column \`${column}\`.`,
      at(tokenCalled(name, qualifier === undefined ? UNQUALIFIED : /^\.$/)),
      didYouMean(name, columns),
    );
  }

  const ambiguous = /^ambiguous column name: (.*)/s.exec(message)?.[1];
  if (ambiguous !== undefined) {
    const token = tokenCalled(ambiguous.split('.').at(-1) ?? '', UNQUALIFIED);
    const hint = "Put its table's name or alias, and a dot, before it.";
    return errorAt(
      'sql/ambiguous-column',
      `More than one table here has a column \`${ambiguous}\`.`,
      at(token),
      hint,
    );
  }

  const name = /(?:no such|unknown) function: (.*?)(?:\(\))?$/s.exec(message)?.[1];
  if (name !== undefined) {
    const known = ['coalesce', 'ifnull', 'iif', ...BUILT_IN_FUNCTIONS.keys()];
    const hint = [
      didYouMean(name, known),
      'A function of your own must be declared in `sql.functions`.',
    ];
    return errorAt(
      'sql/unknown-function',
      `SQLite has no function \`${name}\`.`,
      at(tokenCalled(name)),
      hint.join(' ').trim(),
    );
  }

  if (/syntax error$|^unrecognized token|^incomplete input/.test(message)) {
    return syntaxError(message, statement, pointed, engine);
  }
  const subject =
    /^(?:table|view|index|trigger) "?(.*?)"? already exists|^duplicate column name: (.*)/s.exec(
      message,
    );
  const culprit =
    subject?.[2] === undefined
      ? tokenCalled(subject?.[1] ?? '')
      : tokens.findLast((token) => unquote(token) === subject[2]);
  return errorAt('sql/refused', `SQLite refuses this: ${message}.`, at(culprit ?? tokens[pointed]));
}

function syntaxError(
  message: string,
  statement: SourceStatement,
  pointed: number,
  engine: Engine,
): Diagnostic {
  const { tokens, file } = statement;
  const token = message === 'incomplete input' ? undefined : tokens[pointed];
  if (token === undefined) {
    const hint = 'Look for an unclosed parenthesis, or a semicolon that comes too soon.';
    return errorAt(
      'sql/syntax',
      'The statement ends before it is complete.',
      placeOf(statement, tokens.at(-1)),
      hint,
    );
  }
  if (/^['"`]/.test(token.text) && message.startsWith('unrecognized')) {
    return errorAt(
      'sql/syntax',
      'This quote is never closed.',
      statement.locate(token.start, 1),
      'Write a quote inside text twice.',
    );
  }
  const before = tokens[pointed - 1];
  // A mistyped keyword parses as an alias, so SQLite may report the error at the word after it.
  const typo = [token, before].find(
    (one) =>
      one?.kind === 'word' && one.text.length > 3 && !engine.isKeyword(one.text) && keywordFor(one),
  );
  const startsLine = file.text[token.start - 1] === '\n';
  const hint =
    (typo && `Did you mean \`${keywordFor(typo)}\` for \`${typo.text}\`?`) ??
    (before?.key === ',' && (token.key === ')' || token.key === 'FROM')
      ? 'Remove the comma before it.'
      : undefined) ??
    (startsLine && /^(CREATE|SELECT|INSERT|UPDATE|DELETE|DROP|ALTER)$/.test(token.key)
      ? 'Does the statement before it lack its semicolon?'
      : undefined) ??
    (/^(DELETE|UPDATE) (ORDER|LIMIT)$/.test(`${tokens[0]?.key} ${token.key}`) &&
    /^(BY|\d|[?:@$])/i.test(tokens[pointed + 1]?.text ?? '')
      ? 'Not every SQLite can limit a write. Use `WHERE rowid IN (SELECT rowid FROM … LIMIT …)`.'
      : undefined) ??
    (token.kind === 'word' && engine.isKeyword(token.text)
      ? `To use \`${token.text}\` as a name, put it in double quotes.`
      : undefined);
  return errorAt(
    'sql/syntax',
    `SQLite did not expect \`${token.text.split('\n')[0]}\` here.`,
    placeOf(statement, token),
    hint,
  );
}

function keywordFor({ key }: Token): string | undefined {
  const closest = closestName(key, COMMON_KEYWORDS);
  return closest !== undefined && Math.abs(closest.length - key.length) <= 1 ? closest : undefined;
}

/** The names that the statement could have meant: its tables' columns, and its own aliases. */
function namesInScope(
  { tokens }: SourceStatement,
  qualifier: string | undefined,
  engine: Engine,
): { columns: string[]; qualifiers: string[] } {
  const tables = storedTables(engine);
  const free = tokens.flatMap((token, index) =>
    isName(token) && tokens[index + 1]?.key !== '.' && tokens[index - 1]?.key !== '.'
      ? { name: unquote(token), index }
      : [],
  );
  const named = free.filter(({ name }) => tables.has(foldCase(name)));
  const calls = ({ name, index }: (typeof free)[number]): boolean =>
    [name, ...tokens.slice(index + 1, index + 3).map(unquote)].some(
      (one) => foldCase(one) === foldCase(qualifier ?? ''),
    );
  const meant = named.some(calls) ? named.filter(calls) : named;
  const own = free.filter(
    ({ index }) =>
      tokens[index - 1]?.key === 'AS' ||
      (tokens[0]?.key === 'CREATE' && /^[(,]$/.test(tokens[index - 1]?.key ?? '')),
  );
  const columns = meant.flatMap(({ name }) =>
    storedColumns(engine, name).map((column) => column.name),
  );
  return {
    columns: [...columns, ...own.map(({ name }) => name)],
    qualifiers: free.map(({ name }) => name).filter((name) => !engine.isKeyword(name)),
  };
}
