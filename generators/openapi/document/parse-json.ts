import { printParseErrorCode, visit } from 'jsonc-parser';
import type { Scalar } from './node.js';
import { scanJson } from './scan-json.js';
import type { TreeBuilder } from './tree-builder.js';

const CAUSES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not a JSON value',
  InvalidNumberFormat: 'this is not a number',
  PropertyNameExpected: 'a key in double quotes is expected here',
  ValueExpected: 'a value is expected here',
  ColonExpected: 'a `:` is expected here',
  CommaExpected: 'a `,` is expected before this',
  CloseBraceExpected: 'a `}` is missing',
  CloseBracketExpected: 'a `]` is missing',
  EndOfFileExpected: 'text follows the end of the document',
  UnexpectedEndOfComment: 'this comment is not closed',
  UnexpectedEndOfString: 'this string is not closed',
  UnexpectedEndOfNumber: 'this number is cut off',
  InvalidUnicode: 'this string has a wrong `\\u` escape',
  InvalidEscapeCharacter: 'this string has an unknown escape',
  InvalidCharacter: 'this string holds a control character',
};

/** Reads JSON. Comments and trailing commas pass, as they change no meaning. */
export function parseJson(text: string, tree: TreeBuilder): void {
  if (isStrictJson(text)) return scanJson(text, tree);
  visit(
    text,
    {
      onObjectBegin: (start) => void tree.begin(new Map(), start),
      onArrayBegin: (start) => void tree.begin([], start),
      onObjectEnd: () => tree.end(),
      onArrayEnd: () => tree.end(),
      onObjectProperty: (key, start) => tree.setKey(key, start),
      onLiteralValue: (value: Scalar, start, length) => void tree.add(value, start, start + length),
      onError(code, start) {
        const cause = CAUSES[printParseErrorCode(code)] ?? 'it cannot be read from here on';
        throw tree.error('openapi/syntax', `The file is not valid JSON: ${cause}.`, start);
      },
    },
    { allowTrailingComma: true },
  );
}

function isStrictJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
