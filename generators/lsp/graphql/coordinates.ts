import {
  getNamedType,
  Kind,
  parse,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import { getContextAtPosition, offsetToPosition } from 'graphql-language-service';
import type { Stretch } from '../project/snapshot.js';
import type { Region } from './regions.js';

/** A name that stands for a part of the schema, such as `Book`, `Book.title` or `Query.book(id:)`. */
export interface Use extends Stretch {
  readonly coordinate: string;
  /** Where the schema defines that part, unless it comes from introspection. */
  readonly node: ASTNode | null | undefined;
  readonly isDeclaration?: boolean;
}

/** Each such name in a region. There are none if it does not parse. */
export function usesIn({ text, start }: Region, schema: GraphQLSchema): Use[] {
  let document: DocumentNode;
  try {
    document = parse(text);
  } catch {
    return [];
  }
  const uses: Use[] = [];
  const info = new TypeInfo(schema);
  const add = (
    { loc }: ASTNode,
    coordinate: string,
    node: Use['node'],
    isDeclaration = false,
  ): void => {
    if (loc)
      uses.push({
        start: start + loc.start,
        end: start + loc.end,
        coordinate,
        node,
        isDeclaration,
      });
  };
  const enter = (node: ASTNode): void => {
    const field = `${info.getParentType()}.${info.getFieldDef()?.name}`;
    if (node.kind === Kind.NAMED_TYPE) {
      const type = schema.getType(node.name.value);
      if (type) add(node.name, type.name, type.astNode);
    } else if (node.kind === Kind.FIELD && info.getFieldDef()) {
      add(node.name, field, info.getFieldDef()?.astNode);
    } else if (node.kind === Kind.ARGUMENT && info.getArgument() && !info.getDirective()) {
      add(node.name, `${field}(${node.name.value}:)`, info.getArgument()?.astNode);
    } else if (node.kind === Kind.ENUM && info.getEnumValue()) {
      add(node, `${getNamedType(info.getInputType())}.${node.value}`, info.getEnumValue()?.astNode);
    } else if (node.kind === Kind.OBJECT_FIELD) {
      const type = getNamedType(info.getParentInputType());
      const own = type && 'getFields' in type ? type.getFields()[node.name.value] : undefined;
      if (own) add(node.name, `${type}.${own.name}`, own.astNode);
    } else if (/Type(Definition|Extension)$/.test(node.kind) && 'name' in node && node.name) {
      const owner = node.name.value;
      add(node.name, owner, schema.getType(owner)?.astNode, true);
      const members = [
        ...(('fields' in node && node.fields) || []),
        ...(('values' in node && node.values) || []),
      ];
      for (const member of members)
        if ('name' in member) add(member.name, `${owner}.${member.name.value}`, member, true);
    }
  };
  visit(document, visitWithTypeInfo(info, { enter }));
  return uses;
}

/** The field or type at an offset in a region that does not parse. */
export function useInUnfinished(
  region: Region,
  word: Stretch & { text: string },
  schema: GraphQLSchema,
): Use | undefined {
  const position = offsetToPosition(region.text, word.start - region.start);
  const { state, typeInfo } = getContextAtPosition(region.text, position, schema) ?? {};
  const { parentType, fieldDef } = typeInfo ?? {};
  if (/^(Aliased)?Field$/.test(state?.kind ?? '') && fieldDef?.name === word.text) {
    return { ...word, coordinate: `${parentType}.${word.text}`, node: fieldDef.astNode };
  }
  const type = state?.kind === 'NamedType' ? schema.getType(word.text) : undefined;
  return type ? { ...word, coordinate: type.name, node: type.astNode } : undefined;
}
