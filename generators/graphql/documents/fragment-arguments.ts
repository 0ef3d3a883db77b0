import {
  Kind,
  visit,
  type ArgumentNode,
  type ExecutableDefinitionNode,
  type FragmentDefinitionNode,
  type FragmentSpreadNode,
  type InlineFragmentNode,
  type ObjectFieldNode,
  type SelectionSetNode,
  type ValueNode,
} from 'graphql';
import { LONGEST_CHAIN } from './long-chains.js';
import type { Definition } from './parse-documents.js';

type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

/** Past this many in one definition, spreads stay as they are, and their variables are reported. */
const MOST_INLINED = 10_000;

/**
 * Relay's `@argumentDefinitions` gives a fragment variables of its own, which servers do not know.
 * Each spread of such a fragment becomes an inline fragment with the values of its `@arguments`.
 */
export function inlineFragmentArguments(
  { name, node, spreads }: Definition,
  fragments: Fragments,
): ExecutableDefinitionNode {
  let count = 0;

  function inline(set: SelectionSetNode, open: readonly string[]): SelectionSetNode {
    return visit(set, {
      FragmentSpread: {
        leave(spread): InlineFragmentNode | undefined {
          const fragment = fragments.get(spread.name.value);
          if (!hasArguments(fragment) || open.includes(spread.name.value)) return undefined;
          if (++count > MOST_INLINED || open.length > LONGEST_CHAIN) return undefined;
          return {
            kind: Kind.INLINE_FRAGMENT,
            typeCondition: fragment.typeCondition,
            directives: spread.directives ?? [],
            selectionSet: inline(bind(fragment, spread), [...open, spread.name.value]),
            ...(spread.loc && { loc: spread.loc }),
          };
        },
      },
    });
  }

  const isFragment = node.kind === Kind.FRAGMENT_DEFINITION;
  const own = isFragment && hasArguments(node) ? bind(node, undefined) : undefined;
  if (!own && !spreads.some((spread) => hasArguments(fragments.get(spread.name.value))))
    return node;
  return { ...node, selectionSet: inline(own ?? node.selectionSet, isFragment ? [name] : []) };
}

function hasArguments(
  fragment: FragmentDefinitionNode | undefined,
): fragment is FragmentDefinitionNode {
  return argumentsOf(fragment, 'argumentDefinitions').length > 0;
}

function argumentsOf(
  node: FragmentDefinitionNode | FragmentSpreadNode | undefined,
  directive: string,
): readonly ArgumentNode[] {
  return node?.directives?.find(({ name }) => name.value === directive)?.arguments ?? [];
}

/** The fragment's selections with its variables filled in. With no spread, only defaults are. */
function bind(
  fragment: FragmentDefinitionNode,
  spread: FragmentSpreadNode | undefined,
): SelectionSetNode {
  const values = new Map<string, ValueNode | undefined>();
  for (const { name, value } of argumentsOf(fragment, 'argumentDefinitions')) {
    const settings = value.kind === Kind.OBJECT ? value.fields : [];
    const given =
      argumentsOf(spread, 'arguments').find((one) => one.name.value === name.value) ??
      settings.find((one) => one.name.value === 'defaultValue');
    if (given ?? spread) values.set(name.value, given?.value);
  }
  const dropUnset = ({ value }: ArgumentNode | ObjectFieldNode): null | undefined =>
    value.kind === Kind.VARIABLE && values.has(value.name.value) && !values.get(value.name.value)
      ? null
      : undefined;
  return visit(fragment.selectionSet, {
    Argument: dropUnset,
    ObjectField: dropUnset,
    // On leaving, so that a variable of the caller's is not taken for one of the fragment's.
    Variable: {
      leave: ({ name, loc }) =>
        values.has(name.value) ? (values.get(name.value) ?? { kind: Kind.NULL, loc }) : undefined,
    },
  });
}

/** The variables that a definition and the fragments that it reaches use. */
export function variablesIn(
  definition: ExecutableDefinitionNode,
  fragments: Fragments,
): Set<string> {
  const names = new Set<string>();
  const reached = new Set([definition]);
  // A set's iterator also visits what is added on the way.
  for (const node of reached) {
    visit(node, {
      VariableDefinition: () => false,
      Variable: ({ name }) => void names.add(name.value),
      FragmentSpread: ({ name }) => void reached.add(fragments.get(name.value) ?? node),
    });
  }
  return names;
}
