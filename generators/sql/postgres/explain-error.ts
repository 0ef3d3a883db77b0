import { errorAt, type Diagnostic, type DiagnosticCode } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { EditedText } from '../text/edited-text.js';
import { endlessError } from '../statement-diagnostics.js';
import { placeOf, type SourceStatement } from '../text/source-statement.js';
import type { Token } from '../text/tokenize.js';
import { isName } from '../text/tokens.js';
import { BUILT_IN_RULES } from './built-in-functions.js';
import type { Catalog } from './catalog.js';
import { STOPPED, type EngineError } from './engine.js';
import { separatePackage } from './packages.js';
import { exactName } from './touched-tables.js';

const CODES = new Map<string, DiagnosticCode>([
  ['42601', 'sql/syntax'],
  ['42P01', 'sql/unknown-table'],
  ['42703', 'sql/unknown-column'],
  ['42702', 'sql/ambiguous-column'],
  ['42883', 'sql/unknown-function'],
  ['42P08', 'sql/untyped-parameter'],
  ['42P18', 'sql/untyped-parameter'],
]);

const KEYWORDS =
  'SELECT INSERT UPDATE DELETE CREATE TABLE FROM WHERE VALUES RETURNING ORDER GROUP LIMIT INTO JOIN'.split(
    ' ',
  );

/** The name that an error is about, such as the table that does not exist. */
export function subjectOf({ message }: EngineError): string {
  const found = /^(?:function|column) ([^\s"(]+)/.exec(message) ?? /"(.*?)"/s.exec(message);
  return found?.[1] ?? '';
}

/**
 * Turns PostgreSQL's error into a diagnostic in the user's text, with a suggestion for a mistyped
 * name.
 */
export function explainError(
  engineError: EngineError,
  statement: SourceStatement,
  text: EditedText,
  catalog: Catalog,
  missingExtensions: readonly string[] = [],
): Diagnostic {
  if (engineError.code === STOPPED) return endlessError(statement, engineError.message);
  const subject = subjectOf(engineError);
  const at = placeOf(statement, culprit(engineError, subject, statement, text));
  const isOperator = engineError.message.startsWith('operator');
  const code = (isOperator ? undefined : CODES.get(engineError.code)) ?? 'sql/refused';
  const candidates = candidatesFor(code, engineError, statement, catalog);
  const last = code === 'sql/unknown-table' ? subject : (subject.split('.').at(-1) ?? '');
  const suggestion = candidates.includes(last) ? undefined : didYouMean(last, candidates);
  const advice =
    code === 'sql/untyped-parameter'
      ? 'Give it a type with a cast, such as `$1::text`.'
      : undefined;
  const own = [engineError.detail, engineError.hint].filter(Boolean).join(' ') || undefined;
  const message = engineError.message.replace(/"(.*?)"/g, '`$1`').replace(/\s*\n\s*/g, ' ');
  const mayNeedExtension =
    /^(42883|42704|42P01|3F000)$/.test(engineError.code) &&
    (suggestion === undefined || code === 'sql/unknown-function');
  if (mayNeedExtension && missingExtensions.length > 0) {
    const packages = missingExtensions.flatMap((name) => separatePackage(name) ?? []);
    const install =
      packages.length > 0
        ? `Run \`npm install --save-dev ${packages.join(' ')}\`, or declare`
        : 'Declare';
    const names = missingExtensions.map((name) => `\`${name}\``).join(', ');
    const text = `PostgreSQL refuses this: ${message}. It may need an extension that PGlite lacks: ${names}.`;
    return errorAt(
      'sql/unknown-extension',
      text,
      at,
      `${suggestion ?? ''} ${install} what the statement uses in a file of \`sql.external\`.`.trim(),
    );
  }
  return errorAt(code, `PostgreSQL refuses this: ${message}.`, at, suggestion ?? advice ?? own);
}

function culprit(
  { position, message }: EngineError,
  subject: string,
  { tokens }: SourceStatement,
  text: EditedText,
): Token | undefined {
  const isSubject = (token: Token): boolean =>
    isName(token) && exactName(token) === subject.split('.').at(-1);
  if (position === undefined) {
    return (
      tokens.find(isSubject) ??
      (message.includes('ON CONFLICT') ? tokens.find(({ key }) => key === 'CONFLICT') : undefined)
    );
  }
  const offset = text.original([...text.text].slice(0, position - 1).join('').length);
  const index = tokens.findIndex(({ end }) => end > offset);
  // PostgreSQL points at the start of `table.column`.
  const after = tokens[index + 1]?.key === '.' ? tokens[index + 2] : undefined;
  return after && isSubject(after) ? after : tokens.at(index);
}

function candidatesFor(
  code: DiagnosticCode,
  { message }: EngineError,
  { tokens }: SourceStatement,
  catalog: Catalog,
): string[] {
  const names = tokens.filter(isName).map(exactName);
  switch (code) {
    case 'sql/syntax':
      return KEYWORDS;
    case 'sql/unknown-table':
      return message.startsWith('relation') ? [...catalog.relations.keys()] : [];
    case 'sql/unknown-column':
      return [...catalog.relations.values()]
        .filter(({ name }) => names.includes(name))
        .flatMap(({ columns }) => columns.map(({ name }) => name));
    case 'sql/unknown-function':
      return [
        ...catalog.functions.ownNames,
        ...Object.keys(BUILT_IN_RULES).filter((name) => /^\w+$/.test(name)),
      ];
    default: {
      const enumName = /^invalid input value for enum (.*?): /.exec(message)?.[1];
      const type = enumName === undefined ? undefined : catalog.types.valueType(enumName);
      if (type?.kind === 'literals') return type.values.map(String);
      return /^type ".*" does not exist/.test(message) ? catalog.types.names : [];
    }
  }
}
