import type { Node, Program } from '@babel/types';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { StageContext } from '../../ir/stage-context.js';
import { parseModule } from './parse-module.js';
import type { UserExportUse } from '../user-exports.js';

/**
 * Reports each `./file.ts#name` whose file or export is missing, before generated code imports it.
 */
export function checkUserExports(uses: readonly UserExportUse[], context: StageContext): void {
  for (const { module, name, at } of uses) {
    const exists = (path: string): boolean => context.find([path]).length > 0;
    const path = [module.replace(/\.([cm]?)js(x?)$/, '.$1ts$2'), module].find(exists);
    if (path === undefined || !module.startsWith('.')) {
      const relative = module.startsWith('.') ? module : `./${module}`;
      const meant = ['', '.ts', '.tsx', '/index.ts'].map((end) => relative + end).find(exists);
      const hint = meant && `Did you mean \`${meant}#${name}\`?`;
      context.report(
        errorAt('config/missing-module', `There is no module \`${module}\`.`, at, hint),
      );
      continue;
    }
    const file = context.read(path, at);
    const names = file && context.memo(path, [file], () => exportedNames(parseModule(file)));
    if (names === undefined || names.includes(name)) continue;
    const message = `\`${module}\` does not export \`${name}\`.`;
    context.report(errorAt('config/missing-export', message, at, didYouMean(name, names)));
  }
}

/**
 * The names that a module exports. Undefined if they cannot be known from this file alone, as with
 * `export *` or CommonJS.
 */
function exportedNames(program: Program | undefined): string[] | undefined {
  const nodes = (program?.body ?? []).flatMap(exportedNodes);
  const names = nodes.flatMap((node) => nameOf(node) ?? []);
  const isModule = program?.body.some(({ type }) => type !== 'ExpressionStatement') ?? false;
  const assignsExports = nodes.length === 0 && program?.body.some(isAssignment);
  return isModule && !assignsExports && names.length === nodes.length ? names : undefined;
}

function isAssignment(node: Node): boolean {
  return node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression';
}

function exportedNodes(statement: Node): Node[] {
  if (statement.type !== 'ExportNamedDeclaration') {
    return statement.type.includes('Export') ? [statement] : [];
  }
  const { declaration, specifiers } = statement;
  if (declaration == null) return specifiers.map(({ exported }) => exported);
  if (declaration.type === 'VariableDeclaration')
    return declaration.declarations.map(({ id }) => id);
  return ['id' in declaration && declaration.id ? declaration.id : declaration];
}

function nameOf(node: Node): string | undefined {
  if (node.type === 'ExportDefaultDeclaration') return 'default';
  return node.type === 'Identifier' ? node.name : undefined;
}
