import { Node, type ObjectLiteralExpression, type SourceFile } from 'ts-morph';
import { isRecord } from '../../config/is-record.js';
import { indent, property, type Code } from '../../emit/printer/index.js';
import { layOut } from '../../emit/printer/layout.js';
import { inStyleOf } from './draft.js';
import { parseScript } from './find-subclass.js';
import { tallAt } from './print-config.js';

type Path = readonly string[];
type Splice = readonly [start: number, end: number, text: string];

export interface ConfigEdits {
  /** Merged into the config. A value that is no object replaces the one that is there. */
  readonly merged: Readonly<Record<string, unknown>>;
  readonly removed: readonly Path[];
}

/**
 * Edits a config's text, and leaves every other character as it is. Gives nothing if its default
 * export is not an object that is written out in the file.
 */
export function editConfig(
  path: string,
  text: string,
  { merged, removed }: ConfigEdits,
): string | undefined {
  const script = parseScript(path, text);
  const root = literalOf(script.getExportAssignment(() => true)?.getExpression(), script);
  if (root === undefined) return undefined;
  const unit = /^[ \t]+(?=[\w'"])/m.exec(text)?.[0] ?? '  ';
  const isDoubleQuoted = text.split('"').length > text.split("'").length;
  const splices: Splice[] = [];

  const marginAt = (offset: number): string =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset) + 1))?.[0] ?? '';
  function print(key: string, value: unknown, at: Path, margin: string): string {
    // It is laid out at its depth, so that lines break where they would in a whole config.
    const printed = layOut(
      at.reduce<Code>((inner) => indent(inner), property(key, tallAt([...at, key], value))),
      () => '',
    );
    const quoted = isDoubleQuoted ? printed.replace(/'([^'"\\\n]*)'/g, '"$1"') : printed;
    return quoted.replace(
      /\n((?: {2})*)/g,
      (_, spaces: string) =>
        `\n${margin}${unit.repeat(Math.max(0, spaces.length / 2 - at.length))}`,
    );
  }

  function merge(
    literal: ObjectLiteralExpression,
    values: Readonly<Record<string, unknown>>,
    at: Path,
  ): void {
    const added: [string, unknown][] = [];
    for (const [key, value] of Object.entries(values)) {
      const own = propertyOf(literal, key);
      const inner = own && literalOf(valueOf(own), script);
      const margin = own ? marginAt(own.getStart()) : '';
      if (own === undefined) added.push([key, value]);
      else if (inner && isRecord(value)) merge(inner, value, [...at, key]);
      else {
        // A part that comes from elsewhere is spread into one that is written here.
        const spread = isRecord(value) ? `{\n${margin}${unit}...${valueOf(own)?.getText()},` : '{';
        splices.push([
          own.getStart(),
          own.getEnd(),
          print(key, value, at, margin).replace(/\{(?=\s)/, () => spread),
        ]);
      }
    }
    if (added.length === 0) return;
    const outer = marginAt(literal.getStart());
    const last = literal.getProperties().at(-1);
    const close = literal.getEnd() - 1;
    const isTall = last !== undefined && text.slice(last.getEnd(), close).includes('\n');
    const margin = isTall ? marginAt(last.getStart()) : outer + unit;
    const lines = added
      .map(([key, value]) => `\n${margin}${print(key, value, at, margin)},`)
      .join('');
    if (last && !literal.compilerNode.properties.hasTrailingComma)
      splices.push([last.getEnd(), last.getEnd(), ',']);
    const [first] = literal.getProperties();
    if (first && !isTall && text.slice(literal.getStart() + 1, first.getStart()).trim() === '')
      splices.push([literal.getStart() + 1, first.getStart(), `\n${margin}`]);
    const end = text.slice(0, close).trimEnd().length;
    splices.push(isTall ? [end, end, lines] : [end, close, `${lines}\n${outer}`]);
  }

  merge(root, merged, []);
  for (const keys of removed) {
    const holder = keys.slice(0, -1).reduce<ObjectLiteralExpression | undefined>((literal, key) => {
      const own = literal && propertyOf(literal, key);
      return own && literalOf(valueOf(own), script);
    }, root);
    const own = holder && propertyOf(holder, keys.at(-1) ?? '');
    if (own === undefined) continue;
    const comma = /^\s*,/.exec(text.slice(own.getEnd()))?.[0].length ?? 0;
    const start =
      own.getStart() -
      (/(\r?\n)?[ \t]*$/.exec(text.slice(own.getFullStart(), own.getStart()))?.[0].length ?? 0);
    splices.push([start, own.getEnd() + comma, '']);
  }
  return splices
    .sort((left, right) => left[0] - right[0])
    .reduceRight(
      (rest, [start, end, added]) =>
        rest.slice(0, start) + inStyleOf(text, added) + rest.slice(end),
      text,
    );
}

function propertyOf(literal: ObjectLiteralExpression, key: string): Node | undefined {
  return literal
    .getProperties()
    .findLast(
      (own) => !Node.isSpreadAssignment(own) && own.getName().replace(/^['"]|['"]$/g, '') === key,
    );
}

function valueOf(own: Node): Node | undefined {
  if (Node.isShorthandPropertyAssignment(own)) return own.getNameNode();
  return Node.isPropertyAssignment(own) ? own.getInitializer() : undefined;
}

/** The object behind `defineConfig(…)`, `satisfies`, parentheses and the file's own constants. */
function literalOf(
  node: Node | undefined,
  script: SourceFile,
  depth = 0,
): ObjectLiteralExpression | undefined {
  if (node === undefined || Node.isObjectLiteralExpression(node)) return node;
  const next = (inner: Node | undefined): ObjectLiteralExpression | undefined =>
    depth < 8 ? literalOf(inner, script, depth + 1) : undefined;
  if (Node.isIdentifier(node))
    return next(script.getVariableDeclaration(node.getText())?.getInitializer());
  if (Node.isCallExpression(node))
    return node.getExpression().getText().endsWith('defineConfig')
      ? next(node.getArguments()[0])
      : undefined;
  const isWrapper =
    Node.isSatisfiesExpression(node) ||
    Node.isAsExpression(node) ||
    Node.isParenthesizedExpression(node);
  return isWrapper ? next(node.getExpression()) : undefined;
}
