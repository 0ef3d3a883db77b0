import type { Node, ObjectProperty, Program } from '@babel/types';
import { closestName } from '../../diagnostics/did-you-mean.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { ConfigPlace, Position, SourceFile } from '../../ir/source.js';
import { parseModule } from './parse-module.js';

const MOST_HOPS = 50;

/** Finds config keys in the file's text. A computed key is placed at its nearest literal parent. */
export function configLocator(file: SourceFile): (place: ConfigPlace) => Position {
  const program = parseModule(file);
  const positionAt = positionFinder(file);
  const constants = topLevelConstants(program);

  /** Sees through `defineConfig(…)`, `satisfies`, `as` and constants. */
  function unwrap(start: Node): Node {
    let node = start;
    for (let hops = 0; hops < MOST_HOPS; hops++) {
      let inner: Node | undefined;
      if (node.type === 'Identifier') inner = constants.get(node.name);
      else if (node.type === 'CallExpression' && isDefineConfig(node.callee))
        inner = node.arguments[0];
      else if (node.type === 'TSAsExpression' || node.type === 'TSSatisfiesExpression') {
        inner = node.expression;
      }
      if (inner === undefined) break;
      node = inner;
    }
    return node;
  }

  function propertiesOf(node: Node, depth = 0): ObjectProperty[] {
    if (node.type !== 'ObjectExpression' || depth > MOST_HOPS) return [];
    return node.properties.flatMap((entry) => {
      if (entry.type === 'SpreadElement') return propertiesOf(unwrap(entry.argument), depth + 1);
      return entry.type === 'ObjectProperty' ? [entry] : [];
    });
  }

  function positionOf(node: Node): Position {
    const start = node.start ?? 0;
    const isOneLine = node.loc?.start.line === node.loc?.end.line;
    return positionAt(start, isOneLine ? (node.end ?? start) - start : 1);
  }

  return ({ config, onKey }) => {
    const exported = exportedValue(program);
    if (exported === undefined) return positionAt(0);
    let value = unwrap(exported);
    let key: Node | undefined;
    for (const step of config) {
      const entry = entryFor(String(step), propertiesOf(value));
      const next = value.type === 'ArrayExpression' ? value.elements[Number(step)] : entry?.value;
      if (next == null)
        return positionOf(value.type === 'ObjectExpression' ? (key ?? value) : value);
      [key, value] = [entry?.key, unwrap(next)];
    }
    const isLong = value.loc?.start.line !== value.loc?.end.line;
    return positionOf(onKey || isLong ? (key ?? value) : value);
  };
}

/**
 * Also matches a mistyped key, because the parser reads that as the intended key and may report
 * errors under it.
 */
function entryFor(key: string, entries: readonly ObjectProperty[]): ObjectProperty | undefined {
  const written = entries.flatMap((entry) => keyOf(entry) ?? []);
  const meant = written.includes(key) ? key : closestName(key, written);
  return meant === undefined ? undefined : entries.findLast((entry) => keyOf(entry) === meant);
}

function isDefineConfig(callee: Node): boolean {
  return callee.type === 'Identifier' && callee.name === 'defineConfig';
}

function keyOf({ key, computed }: ObjectProperty): string | undefined {
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  return key.type === 'StringLiteral' || key.type === 'NumericLiteral'
    ? String(key.value)
    : undefined;
}

function exportedValue(program: Program | undefined): Node | undefined {
  for (const statement of program?.body ?? []) {
    if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
    // `module.exports = …`
    const expression = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
    if (
      expression?.type === 'AssignmentExpression' &&
      expression.left.type === 'MemberExpression'
    ) {
      const { object } = expression.left;
      if (object.type === 'Identifier' && object.name === 'module') return expression.right;
    }
  }
  return undefined;
}

function topLevelConstants(program: Program | undefined): Map<string, Node> {
  const declarators = (program?.body ?? [])
    .map((node) => (node.type === 'ExportNamedDeclaration' ? node.declaration : node))
    .flatMap((node) => (node?.type === 'VariableDeclaration' ? node.declarations : []));
  return new Map(
    declarators.flatMap(({ id, init }) =>
      id.type === 'Identifier' && init ? [[id.name, init]] : [],
    ),
  );
}
