import {
  isAbstractType,
  Kind,
  print,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { declaredType, needsTypename, TYPENAME } from './prepare-definition.js';

/** A field or a selection set, with what surrounds it. */
export interface Selected<Node> {
  readonly node: Node;
  /** The type that it was written on. */
  readonly on: GraphQLNamedType;
  /** The `@include` and `@skip` conditions that must all hold for it to be selected. */
  readonly conditions: readonly string[];
}

export interface SelectedSet extends Selected<SelectionSetNode> {
  /** The document that is sent selects `__typename` here. */
  readonly addsTypename: boolean;
}

export type Occurrences = [Selected<FieldNode>, ...Selected<FieldNode>[]];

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
  sets: readonly SelectedSet[],
  schema: GraphQLSchema,
  fragments: ReadonlyMap<string, FragmentDefinitionNode>,
): Map<string, Occurrences> {
  const fields = new Map<string, Occurrences>();
  const visited = new Set<string>();

  function applying(name: string): GraphQLNamedType | undefined {
    if (name === type.name) return type;
    const wanted = schema.getType(name);
    return isAbstractType(wanted) && schema.isSubType(wanted, type) ? wanted : undefined;
  }

  function add(field: Selected<FieldNode>): void {
    const key = (field.node.alias ?? field.node.name).value;
    const known = fields.get(key);
    if (known) known.push(field);
    else fields.set(key, [field]);
  }

  function collect({ node: set, on, conditions: outer, addsTypename }: SelectedSet): void {
    if (addsTypename) {
      const name = { ...TYPENAME.name, ...(set.loc && { loc: set.loc }) };
      add({ node: { ...TYPENAME, name }, on, conditions: outer });
    }
    for (const node of set.selections) {
      const conditions = node.directives?.length ? [...outer, ...conditionsOf(node)] : outer;
      if (node.kind === Kind.FIELD) {
        add({ node, on, conditions });
      } else if (node.kind === Kind.INLINE_FRAGMENT) {
        const inner = node.typeCondition ? applying(node.typeCondition.name.value) : on;
        if (inner) collect({ node: node.selectionSet, on: inner, conditions, addsTypename: false });
      } else {
        spread(node.name.value, conditions.length > 0);
      }
    }
  }

  function spread(name: string, isConditional: boolean): void {
    const fragment = fragments.get(name);
    const on = fragment && applying(fragment.typeCondition.name.value);
    // All conditional visits count as one, which keeps this linear and errs towards optional.
    const visit = `${name} ${isConditional}`;
    if (!on || visited.has(visit)) return;
    visited.add(visit);
    const node = fragment.selectionSet;
    const addsTypename = needsTypename(on, node, schema, fragments);
    collect({ node, on, conditions: isConditional ? [visit] : [], addsTypename });
  }

  sets.forEach(collect);
  return fields;
}

/** A field's selections, with the conditions left over once the field is known to be there. */
export function subselections(occurrences: Occurrences, type: GraphQLNamedType): SelectedSet[] {
  const isImplied = (condition: string): boolean =>
    occurrences.every(({ conditions }) => conditions.includes(condition));
  return occurrences.flatMap(({ node, on: parent, conditions }) => {
    if (node.selectionSet === undefined) return [];
    // An interface may declare a wider type for the field than its implementation does.
    const on = declaredType(parent, node) ?? type;
    const left = conditions.filter((condition) => !isImplied(condition));
    return { node: node.selectionSet, on, conditions: left, addsTypename: isAbstractType(on) };
  });
}
