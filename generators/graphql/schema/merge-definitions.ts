import {
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  print,
  type ConstDirectiveNode,
  type DefinitionNode,
  type DirectiveDefinitionNode,
  type EnumValueDefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type NamedTypeNode,
  type OperationTypeDefinitionNode,
  type TypeDefinitionNode,
  type TypeExtensionNode,
} from 'graphql';
import { errorAt, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { once } from '../../ir/once.js';
import type { Position } from '../../ir/source.js';
import { findPlace } from '../placed-source.js';
import { readFields } from './parse-schema.js';

type TypePart = TypeDefinitionNode | TypeExtensionNode;
type Member = FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode;

/** A schema's definitions with one node for each name. */
export interface MergedDefinitions {
  readonly types: ReadonlyMap<string, TypeDefinitionNode>;
  readonly directives: readonly DirectiveDefinitionNode[];
  readonly roots: readonly OperationTypeDefinitionNode[];
}

/**
 * Joins all that is said of each type. Schemas that are split over files repeat `type Query`, or
 * extend a type that none of them defines, so a definition and an extension count alike. In a
 * schema that is known to be valid, a type's fields are joined only when they are asked for.
 */
export function mergeDefinitions(
  definitions: readonly DefinitionNode[],
  fallback: Position,
  diagnostics: Diagnostic[],
  isKnownValid = false,
): MergedDefinitions {
  const parts = new Map<string, [TypePart, ...TypePart[]]>();
  const directives = new Map<string, DirectiveDefinitionNode>();
  const roots: OperationTypeDefinitionNode[] = [];
  const at = (node: TypePart | Member): Position => findPlace(node) ?? fallback;
  const firstAt = (node: TypePart | Member): Diagnostic['related'] => [
    { message: 'The first is here.', at: at(node) },
  ];

  for (const node of definitions) {
    if (isTypeDefinitionNode(node) || isTypeExtensionNode(node)) {
      const known = parts.get(node.name.value);
      if (known === undefined) {
        parts.set(node.name.value, [node]);
      } else if (definitionKind(known[0]) !== definitionKind(node)) {
        const message = `\`${node.name.value}\` is defined as two different kinds of type.`;
        const hint = 'Rename or remove one of them.';
        diagnostics.push(
          errorAt('graphql/conflicting-definition', message, at(node), hint, firstAt(known[0])),
        );
      } else if (isTypeDefinitionNode(node) && !isTypeDefinitionNode(known[0])) {
        known.unshift(node);
      } else {
        known.push(node);
      }
    } else if (node.kind === Kind.DIRECTIVE_DEFINITION) {
      if (!directives.has(node.name.value)) directives.set(node.name.value, node);
    } else if (node.kind === Kind.SCHEMA_DEFINITION || node.kind === Kind.SCHEMA_EXTENSION) {
      roots.push(...(node.operationTypes ?? []));
    }
  }

  function distinct(owner: string, members: readonly Member[]): Member[] {
    const byName = new Map<string, Member>();
    for (const member of members) {
      const first = byName.get(member.name.value);
      if (first === undefined) byName.set(member.name.value, member);
      else diagnostics.push(repeated(`${owner}.${member.name.value}`, first, member));
    }
    return [...byName.values()];
  }

  function repeated(name: string, first: Member, second: Member): Diagnostic {
    const [place, related] = [at(second), firstAt(first)];
    if (signature(first) === signature(second)) {
      const message = `\`${name}\` is defined twice, in the same way.`;
      return warningAt(
        'graphql/repeated-definition',
        message,
        place,
        'The first is used.',
        related,
      );
    }
    const message = `\`${name}\` is defined twice, with different types or arguments.`;
    return errorAt(
      'graphql/conflicting-definition',
      message,
      place,
      'Remove one of them.',
      related,
    );
  }

  const types = new Map<string, TypeDefinitionNode>();
  for (const [name, all] of parts) {
    const lists: readonly TypeLists[] = all;
    const fields = once(() =>
      distinct(
        name,
        lists.flatMap((part) => readFields(part.fields)),
      ),
    );
    const merged = {
      ...all[0],
      kind: definitionKind(all[0]),
      directives: lists.flatMap((part) => part.directives ?? []),
      interfaces: distinctNames(lists.flatMap((part) => part.interfaces ?? [])),
      types: distinctNames(lists.flatMap((part) => part.types ?? [])),
      fields: isKnownValid ? [] : fields(),
      values: distinct(
        name,
        lists.flatMap((part) => part.values ?? []),
      ),
    };
    if (isKnownValid) Object.defineProperty(merged, 'fields', { get: fields });
    types.set(name, merged as TypeDefinitionNode);
  }
  return { types, directives: [...directives.values()], roots };
}

/** The lists that any kind of type may have. */
interface TypeLists {
  readonly directives?: readonly ConstDirectiveNode[] | undefined;
  readonly interfaces?: readonly NamedTypeNode[] | undefined;
  readonly types?: readonly NamedTypeNode[] | undefined;
  readonly fields?: readonly Member[] | undefined;
  readonly values?: readonly Member[] | undefined;
}

function definitionKind({ kind }: TypePart): string {
  return kind.replace('Extension', 'Definition');
}

function distinctNames(nodes: readonly NamedTypeNode[]): NamedTypeNode[] {
  return [...new Map(nodes.map((node) => [node.name.value, node])).values()];
}

function signature(member: Member): string {
  if (member.kind === Kind.ENUM_VALUE_DEFINITION) return '';
  const parameters = member.kind === Kind.FIELD_DEFINITION ? (member.arguments ?? []) : [];
  const printed = parameters.map(({ name, type }) => `${name.value}: ${print(type)}`);
  return `(${printed.sort().join()}) ${print(member.type)}`;
}
