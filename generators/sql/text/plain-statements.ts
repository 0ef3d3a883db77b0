import { rulesOf } from '../../ir/dialects.js';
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

/** Every statement of a file in order, labelled or not. */
export function allStatements(file: SourceFile, dialect?: DialectName): SourceStatement[] {
  const { unlabelled, queries } = splitScript(file, dialect);
  const labelled = queries.flatMap(({ statements }) => statements);
  return [...unlabelled, ...labelled].sort((a, b) => a.start - b.start);
}

/** A file's statements as the database takes them: no imports, `AS` types or semicolons. */
export function plainStatements(file: SourceFile, dialect?: DialectName): PlainStatement[] {
  return allStatements(file, dialect).map((statement) => ({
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
