import {
  Kind,
  type ArgumentNode,
  type DirectiveNode,
  type ExecutableDefinitionNode,
  type ObjectFieldNode,
  type SelectionNode,
  type SelectionSetNode,
  type TypeNode,
  type ValueNode,
  type VariableDefinitionNode,
} from 'graphql';

/**
 * A field that is longer than this with its arguments has spaces between them instead of commas.
 */
const LONGEST_FIELD = 80;

/** A definition on one line. */
export function documentText(node: ExecutableDefinitionNode): string {
  const name = node.name?.value ?? '';
  const head =
    node.kind === Kind.FRAGMENT_DEFINITION
      ? `fragment ${name} on ${node.typeCondition.name.value}`
      : `${node.operation} ${name}${inParentheses(node.variableDefinitions?.map(variableText))}`;
  return head + directivesText(node.directives) + selectionsText(node.selectionSet);
}

function variableText(node: VariableDefinitionNode): string {
  const fallback = node.defaultValue ? ` = ${valueText(node.defaultValue)}` : '';
  const declaration = `${valueText(node.variable)}: ${typeText(node.type)}`;
  return declaration + fallback + directivesText(node.directives);
}

function typeText(node: TypeNode): string {
  if (node.kind === Kind.NAMED_TYPE) return node.name.value;
  return node.kind === Kind.LIST_TYPE ? `[${typeText(node.type)}]` : `${typeText(node.type)}!`;
}

function selectionsText(set: SelectionSetNode | undefined): string {
  return set ? ` { ${set.selections.map(selectionText).join(' ')} }` : '';
}

function selectionText(node: SelectionNode): string {
  const directives = directivesText(node.directives);
  if (node.kind === Kind.FRAGMENT_SPREAD) return `...${node.name.value}${directives}`;
  const tail = directives + selectionsText(node.selectionSet);
  if (node.kind === Kind.INLINE_FRAGMENT) {
    return `...${node.typeCondition ? ` on ${node.typeCondition.name.value}` : ''}${tail}`;
  }
  const name = node.alias ? `${node.alias.value}: ${node.name.value}` : node.name.value;
  const given = node.arguments?.map(pairText) ?? [];
  const short = name + inParentheses(given);
  const isLong = given.length > 0 && short.length > LONGEST_FIELD;
  return (isLong ? `${name}( ${given.join(' ')} )` : short) + tail;
}

function directivesText(nodes: readonly DirectiveNode[] = []): string {
  return nodes
    .map((node) => ` @${node.name.value}${inParentheses(node.arguments?.map(pairText))}`)
    .join('');
}

function inParentheses(items: readonly string[] = []): string {
  return items.length === 0 ? '' : `(${items.join(', ')})`;
}

function pairText({ name, value }: ArgumentNode | ObjectFieldNode): string {
  return `${name.value}: ${valueText(value)}`;
}

function valueText(node: ValueNode): string {
  switch (node.kind) {
    case Kind.VARIABLE:
      return `$${node.name.value}`;
    case Kind.NULL:
      return 'null';
    case Kind.STRING:
      return `"${node.value.replace(/["\\\p{Cc}]/gu, escaped)}"`;
    case Kind.LIST:
      return `[${node.values.map(valueText).join(', ')}]`;
    case Kind.OBJECT:
      return `{${node.fields.map(pairText).join(', ')}}`;
    default:
      return String(node.value);
  }
}

function escaped(character: string): string {
  if ('"\\\b\t\n\f\r'.includes(character)) return JSON.stringify(character).slice(1, -1);
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
