import { ts } from 'ts-morph';
import { errorAt, type Diagnostic } from '../../../diagnostics/diagnostic.js';

export function syntaxError(
  { file, start = 0, messageText }: ts.Diagnostic,
  path: string,
): Diagnostic {
  const { line = 0, character = 0 } = file?.getLineAndCharacterOfPosition(start) ?? {};
  const message = `This file cannot be parsed: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  return errorAt('link/syntax', message, { path, line: line + 1, column: character + 1 });
}
