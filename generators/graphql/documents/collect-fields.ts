import {
  isAbstractType,
  Kind,
  print,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLObjectType,
  type GraphQLSchema,
  type NamedTypeNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';

/** Something that is selected only while all of some `@include` and `@skip` conditions hold. */
export interface Conditional<Node> {
  readonly node: Node;
  readonly conditions: readonly string[];
}

export type Occurrences = [Conditional<FieldNode>, ...Conditional<FieldNode>[]];

export function conditionsOf({ directives = [] }: SelectionNode): string[] {
  return directives.flatMap(({ name, arguments: [argument] = [] }) => {
    if (!argument || (name.value !== 'include' && name.value !== 'skip')) return [];
    const condition = `${name.value} ${print(argument.value)}`;
    return condition === 'include true' || condition === 'skip false' ? [] : [condition];
  });
}

/** The specification's CollectFields: what a server selects on one concrete type, by key. */
export function collectFields(
  type: GraphQLObjectType,
  sets: readonly Conditional<SelectionSetNode>[],
  schema: GraphQLSchema,
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
): Map<string, Occurrences> {
  const fields = new Map<string, Occurrences>();
  const visited = new Set<string>();

  function applies(condition: NamedTypeNode | undefined): boolean {
    if (condition === undefined || condition.name.value === type.name) return true;
    const wanted = schema.getType(condition.name.value);
    return isAbstractType(wanted) && schema.isSubType(wanted, type);
  }

  function collect(set: SelectionSetNode, outer: readonly string[]): void {
    for (const node of set.selections) {
      const conditions = node.directives?.length ? [...outer, ...conditionsOf(node)] : outer;
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value;
        const known = fields.get(key);
        if (known) known.push({ node, conditions });
        else fields.set(key, [{ node, conditions }]);
      } else if (node.kind === Kind.INLINE_FRAGMENT) {
        if (applies(node.typeCondition)) collect(node.selectionSet, conditions);
      } else {
        const fragment = fragments.get(node.name.value);
        // All conditional visits are alike, which keeps this linear and errs towards optional.
        const visit = `${node.name.value} ${conditions.length > 0}`;
        if (!fragment || !applies(fragment.typeCondition) || visited.has(visit)) continue;
        visited.add(visit);
        collect(fragment.selectionSet, conditions.length > 0 ? [visit] : conditions);
      }
    }
  }

  for (const { node, conditions } of sets) collect(node, conditions);
  return fields;
}

/** A field's selections, with the conditions left over once the field is known to be there. */
export function subselections(occurrences: Occurrences): Conditional<SelectionSetNode>[] {
  const isImplied = (condition: string): boolean =>
    occurrences.every(({ conditions }) => conditions.includes(condition));
  return occurrences.flatMap(({ node, conditions }) =>
    node.selectionSet
      ? { node: node.selectionSet, conditions: conditions.filter((each) => !isImplied(each)) }
      : [],
  );
}
