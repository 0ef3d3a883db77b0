import { rulesOf } from '../../ir/dialects.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Position, SourceFile } from '../../ir/source.js';
import { readDefinition } from './definition.js';
import { asString, certainStrings } from './double-quotes.js';
import { editStatement, type EditedText } from './edited-text.js';
import { placeOf, type SourceStatement } from './source-statement.js';
import { splitScript } from './split-script.js';
import type { DialectName } from './tokenize.js';

export interface PlainStatement {
  readonly sql: string;
  readonly at: Position;
}

/** Every statement of a file in order, labelled or not. One that is too deep goes to `errors`. */
export function allStatements(
  file: SourceFile,
  dialect?: DialectName,
  errors?: Diagnostic[],
): SourceStatement[] {
  const { unlabelled, queries, diagnostics } = splitScript(file, dialect);
  errors?.push(...diagnostics.filter(({ code }) => code === 'sql/too-deep'));
  const labelled = queries.flatMap(({ statements }) => statements);
  return [...unlabelled, ...labelled].sort((a, b) => a.start - b.start);
}

/** A file's statements as the database takes them: no imports, `AS` types or semicolons. */
export function plainStatements(
  file: SourceFile,
  dialect?: DialectName,
  errors?: Diagnostic[],
): PlainStatement[] {
  return allStatements(file, dialect, errors).map((statement) => ({
    sql: plainText(statement, dialect).text,
    at: placeOf(statement),
  }));
}

export function plainText(statement: SourceStatement, dialect?: DialectName): EditedText {
  const { tokens } = statement;
  const strings = rulesOf(dialect).hasDoubleQuotedStrings
    ? certainStrings(tokens).map(asString)
    : [];
  return editStatement(statement, [...(readDefinition(tokens)?.edits ?? []), ...strings]);
}
