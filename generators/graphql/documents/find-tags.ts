import { parse, type ParserPlugin } from '@babel/parser';
import type { Node, TemplateLiteral } from '@babel/types';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder, type PositionFinder } from '../../ir/position-finder.js';
import type { SourceFile } from '../../ir/source.js';
import type { Script, Template } from './find-scripts.js';

const TAGS = ['gql', 'graphql'];
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|u\{([\da-f]{1,5})\}|(.))/gis;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\n': '' };

/** The GraphQL in a script: tagged templates, `graphql(…)` calls, and templates marked by a comment. */
export function findTags(file: SourceFile, script: Script, diagnostics: Diagnostic[]): Template[] {
  const placeInFile = positionFinder(file);
  const place: PositionFinder = (offset, length) => placeInFile(script.start + offset, length);
  let program: Node;
  try {
    const plugins: ParserPlugin[] = ['typescript', 'decorators', 'decoratorAutoAccessors'];
    if (script.hasJsx) plugins.push('jsx');
    const options = { plugins, errorRecovery: true, attachComment: false };
    program = parse(script.text, { ...options, sourceType: 'module' }).program;
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const cause = error.message.replace(/\.? \(\d+:\d+\)$/, '');
    const at = place('pos' in error ? Number(error.pos) : 0);
    diagnostics.push(errorAt('graphql/syntax', `This script cannot be read: ${cause}.`, at));
    return [];
  }

  const found = new Set<TemplateLiteral>();
  const pending: unknown[] = [program];
  while (pending.length > 0) {
    const item = pending.pop();
    if (typeof item !== 'object' || item === null) continue;
    const template = 'type' in item ? graphqlTemplate(item as Node, script.text) : undefined;
    if (template) found.add(template);
    for (const [key, child] of Object.entries(item)) if (key !== 'loc') pending.push(child);
  }
  return [...found]
    .sort((left, right) => (left.start ?? 0) - (right.start ?? 0))
    .flatMap((template) => toTemplate(template, script.start, place, diagnostics) ?? []);
}

function graphqlTemplate(node: Node, text: string): TemplateLiteral | undefined {
  if (node.type === 'TaggedTemplateExpression') return isTag(node.tag) ? node.quasi : undefined;
  if (node.type === 'CallExpression') {
    const [first] = node.arguments;
    return isTag(node.callee) && first?.type === 'TemplateLiteral' ? first : undefined;
  }
  if (node.type !== 'TemplateLiteral') return undefined;
  const start = node.start ?? 0;
  const isMarked = /\/\*\s*graphql\s*\*\/\s*$/i.test(text.slice(Math.max(0, start - 40), start));
  return isMarked || /^\s*# ?graphql\b/i.test(node.quasis[0]?.value.raw ?? '') ? node : undefined;
}

function isTag(node: Node): boolean {
  const last = node.type === 'MemberExpression' && !node.computed ? node.property : node;
  // `octokit.graphql(…)` sends a request, while `Apollo.gql` makes a document.
  return last.type === 'Identifier' && (last === node ? TAGS : ['gql']).includes(last.name);
}

/** The template's value, less its `${…}`s: fragments are found by name, wherever they are. */
function toTemplate(
  { quasis, expressions }: TemplateLiteral,
  scriptStart: number,
  place: PositionFinder,
  diagnostics: Diagnostic[],
): Template | undefined {
  let text = '';
  const shifts: (readonly [from: number, ahead: number])[] = [];
  const append = (piece: string, offset: number): void => {
    shifts.push([text.length, scriptStart + offset - text.length]);
    text += piece;
  };
  for (const [index, { value, start }] of quasis.entries()) {
    let done = 0;
    for (const { 0: whole, 1: x, 2: u, 3: wide, 4: other, index: at } of value.raw.matchAll(
      ESCAPE,
    )) {
      const code = parseInt(x ?? u ?? wide ?? '0', 16);
      const meant =
        other === undefined ? String.fromCodePoint(code) : (SHORT_ESCAPES[other] ?? other);
      append(value.raw.slice(done, at) + meant, (start ?? 0) + done);
      done = at + whole.length;
    }
    append(value.raw.slice(done), (start ?? 0) + done);
    const expression = expressions[index];
    if (expression && !isBetweenDefinitions(text)) {
      const message = 'A `${…}` inside a definition has no value until the program runs.';
      const hint = 'Use a GraphQL variable for a value, and a fragment for fields.';
      diagnostics.push(
        errorAt('graphql/interpolation', message, place(expression.start ?? 0), hint),
      );
      return undefined;
    }
  }
  return { text, shifts };
}

function isBetweenDefinitions(text: string): boolean {
  const bare = text.replace(/"""[^]*?"""|"(?:\\.|[^"\\\n])*"|#.*/g, '').replace(/[\s,]/g, '');
  return bare === '' || (bare.endsWith('}') && bare.split('{').length === bare.split('}').length);
}
