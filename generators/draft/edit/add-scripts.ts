import { findNodeAtLocation, parseTree, type Node, type ParseError } from 'jsonc-parser';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder } from '../../ir/position-finder.js';

export const MANIFEST = 'package.json';

export interface WithScripts {
  readonly text: string;
  /** For each command, the name of the script that runs it, whether new or existing. */
  readonly names: ReadonlyMap<string, string>;
  readonly added: readonly string[];
}

/** Adds a script for each command that has none. The existing text is left exactly as it is. */
export function addScripts(
  original: string,
  wanted: Readonly<Record<string, string>>,
): WithScripts | Diagnostic {
  const errors: ParseError[] = [];
  const manifest = parse(original, errors);
  const scripts = manifest && findNodeAtLocation(manifest, ['scripts']);
  if (errors.length > 0 || manifest?.type !== 'object' || (scripts && scripts.type !== 'object')) {
    const at = positionFinder({ path: MANIFEST, text: original })(
      errors[0]?.offset ?? scripts?.offset ?? 0,
    );
    return errorAt(
      'init/bad-package',
      'This is not a package.json that scripts can be added to.',
      at,
      'Fix its JSON.',
    );
  }
  const existing = new Map(
    (scripts?.children ?? []).map(({ children: [key, value] = [] }) => [
      String(key?.value),
      value?.value,
    ]),
  );
  const names = new Map<string, string>();
  const added: string[] = [];
  let text = scripts ? original : withProperty(original, [], 'scripts', '{}');
  for (const [usual, command] of Object.entries(wanted)) {
    const running = [...existing].find(([, other]) => other === command)?.[0];
    const name = running ?? [usual, `tenon:${usual}`].find((candidate) => !existing.has(candidate));
    if (name === undefined) continue;
    names.set(command, name);
    if (running !== undefined) continue;
    added.push(name);
    text = withProperty(text, ['scripts'], name, JSON.stringify(command));
  }
  return { text, names, added };
}

/** Appends a property to the object at `path`, in the file's own indentation and line ends. */
export function withProperty(
  text: string,
  path: readonly string[],
  key: string,
  json: string,
): string {
  const root = parse(text);
  const object = root && findNodeAtLocation(root, [...path]);
  if (object === undefined || findNodeAtLocation(object, [key]) !== undefined) return text;
  const isEmptyFile = root?.children?.length === 0;
  const [, lineEnd = isEmptyFile ? '\n' : '', unit = isEmptyFile ? '  ' : ''] =
    /\{[ \t]*(\r?\n)\s*?([ \t]*)"/.exec(text) ?? [];
  const space = lineEnd !== '' || text.includes('": ') ? ' ' : '';
  const lineAt = (depth: number): string => (lineEnd === '' ? space : lineEnd + unit.repeat(depth));
  const entry = `${lineAt(path.length + 1)}${JSON.stringify(key)}:${space}${json}`;
  const last = object.children?.at(-1);
  if (last !== undefined) {
    const end = last.offset + last.length;
    return `${text.slice(0, end)},${entry}${text.slice(end)}`;
  }
  return `${text.slice(0, object.offset)}{${entry}${lineAt(path.length)}}${text.slice(object.offset + object.length)}`;
}

function parse(text: string, errors: ParseError[] = []): Node | undefined {
  return parseTree(text.replace(/^\uFEFF/, ' '), errors, { disallowComments: true });
}
