import { warningAt } from '../../diagnostics/diagnostic.js';
import type { Report } from '../schema-database.js';
import { asString, isDoubleQuoted, misquotedText } from '../text/double-quotes.js';
import { editStatement, type Edit, type EditedText } from '../text/edited-text.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import type { Token } from '../text/tokenize.js';
import { unquote } from '../text/tokens.js';
import type { EngineError } from './engine.js';

export interface Attempt {
  readonly text: EditedText;
  /** The error from the last attempt, if it failed. */
  readonly engineError: EngineError | undefined;
  /** The double-quoted tokens that were turned into strings. */
  readonly strings: readonly Token[];
}

/**
 * Tries a statement. If SQLite says that some `"text"` is not a column, retries with it as the
 * string `'text'`. `undo` reverts an attempt that succeeded.
 */
export function tryFixingQuotes(
  statement: SourceStatement,
  edits: readonly Edit[],
  attempt: (sql: string) => EngineError | undefined,
  undo?: () => void,
): Attempt {
  const tryWith = (strings: readonly Token[]): Attempt => {
    const text = editStatement(statement, [...edits, ...strings.map(asString)]);
    return { text, engineError: attempt(text.text), strings };
  };
  let result = tryWith([]);
  const unsure: Token[] = [];
  while (result.engineError !== undefined) {
    const { engineError, text, strings } = result;
    const misquoted = misquotedText(engineError.message);
    const spelt = statement.tokens.filter(
      (token) => isDoubleQuoted(token) && unquote(token) === misquoted && !strings.includes(token),
    );
    if (spelt.length === 0) return result;
    const pointed = spelt.filter(({ start }) => start === text.original(engineError.offset ?? -1));
    if (pointed.length === 0 && spelt.length > 1) unsure.push(...spelt);
    result = tryWith([...strings, ...(pointed.length > 0 ? pointed : spelt)]);
  }
  // Inside a view or trigger, SQLite does not say which occurrence it means. Each is tried as a
  // name again, and stays one if that works.
  for (const token of unsure) {
    undo?.();
    const without = tryWith(result.strings.filter((other) => other !== token));
    result = without.engineError === undefined ? without : tryWith(result.strings);
  }
  return result;
}

export function reportStrings(
  statement: SourceStatement,
  { strings }: Attempt,
  report: Report,
): void {
  for (const token of strings.toSorted((a, b) => a.start - b.start)) {
    const message = `No column is called ${token.text}, so it is taken as a string.`;
    const hint = `Write ${asString(token).text} for a string. If you meant a column, check its name.`;
    report(warningAt('sql/double-quoted-string', message, placeOf(statement, token), hint));
  }
}
