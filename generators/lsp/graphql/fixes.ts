import {
  Kind,
  parse,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type OperationDefinitionNode,
} from 'graphql';
import { upperFirst } from '../../ir/names.js';
import type { Fix, Problem } from '../diagnostics/fix.js';
import { respellings } from '../diagnostics/respellings.js';
import { graphqlApis } from './api.js';
import { regionsOf } from './regions.js';

/** The operation that a problem is in. Its nodes' offsets count from `base`. */
interface Operation {
  readonly node: OperationDefinitionNode;
  readonly base: number;
}

export function graphqlFixes(problem: Problem): Fix[] {
  const { code, hint = '' } = problem.diagnostic;
  const { end, file } = problem;
  if (/Did you mean `\w+ \{ \.\.\. \}`/.test(hint)) {
    const after = end + (/^\s*\([^)]*\)/.exec(file.text.slice(end))?.[0].length ?? 0);
    return [{ title: 'Add a selection', start: after, end: after, text: ' { __typename }' }];
  }
  const operation = operationAt(problem);
  if (operation && code === 'graphql/unused-variable') return removeVariable(problem, operation);
  if (operation && code === 'graphql/anonymous-operation') return nameOperation(operation);
  const declared =
    operation && code === 'graphql/unknown-variable' ? declareVariable(problem, operation) : [];
  return [...respellings(problem), ...declared];
}

function operationAt({ file, start }: Problem): Operation | undefined {
  const region = regionsOf(file).findLast((one) => one.start <= start);
  if (region === undefined) return undefined;
  try {
    const node = parse(region.text).definitions.findLast(
      ({ loc }) => loc && region.start + loc.start <= start,
    );
    return node?.kind === Kind.OPERATION_DEFINITION ? { node, base: region.start } : undefined;
  } catch {
    return undefined;
  }
}

function removeVariable({ start }: Problem, { node, base }: Operation): Fix[] {
  const all = node.variableDefinitions ?? [];
  const index = all.findLastIndex(({ loc }) => loc && base + loc.start <= start);
  const { loc, variable } = all[index] ?? {};
  if (loc === undefined) return [];
  const [before, after] = [all[index - 1]?.loc, all[index + 1]?.loc];
  // The only variable takes the parentheses with it.
  const from = after ? loc.start : (before?.end ?? loc.startToken.prev?.start ?? loc.start);
  const to = after?.start ?? (before ? loc.end : (loc.endToken.next?.end ?? loc.end));
  return [
    { title: `Remove \`$${variable?.name.value}\``, start: base + from, end: base + to, text: '' },
  ];
}

function nameOperation({ node: { loc, selectionSet }, base }: Operation): Fix[] {
  const field = selectionSet.selections.find((selection) => selection.kind === Kind.FIELD);
  if (loc === undefined || field === undefined) return [];
  const name = upperFirst(field.name.value);
  const isBare = loc.start === selectionSet.loc?.start;
  const start = base + (isBare ? loc.start : loc.startToken.end);
  return [
    {
      title: `Name it \`${name}\``,
      start,
      end: start,
      text: isBare ? `query ${name} ` : ` ${name}`,
    },
  ];
}

function declareVariable({ file, start, snapshot }: Problem, { node, base }: Operation): Fix[] {
  const schema = graphqlApis(snapshot).find(({ documents }) => documents.includes(file))?.placed
    ?.schema;
  const last = node.variableDefinitions?.at(-1)?.loc;
  const after = (last ?? node.name?.loc)?.end;
  if (schema === undefined || after === undefined) return [];
  const fixes: Fix[] = [];
  const info = new TypeInfo(schema);
  visit(
    node,
    visitWithTypeInfo(info, {
      Variable({ loc, name }) {
        if (loc?.start !== start - base || !info.getInputType()) return;
        const declaration = `$${name.value}: ${info.getInputType()}`;
        const text = last ? `, ${declaration}` : `(${declaration})`;
        fixes.push({
          title: `Declare \`${declaration}\``,
          start: base + after,
          end: base + after,
          text,
        });
      },
    }),
  );
  return fixes;
}
