import {
  buildASTSchema,
  getNamedType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLObjectType,
  isInputObjectType,
  Kind,
  type DefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';

const WITH_FIELDS = [GraphQLObjectType, GraphQLInterfaceType, GraphQLInputObjectType];

/** A directive's default values are worked out at once, and an input's needs that input's fields. */
export function canBuildLazily(schema: GraphQLSchema): boolean {
  return !schema
    .getDirectives()
    .flatMap(({ args }) => args)
    .some(({ type, astNode }) => astNode?.defaultValue && isInputObjectType(getNamedType(type)));
}

/**
 * Builds a schema in which a type's fields are read only when they are asked for. graphql-js asks
 * for all of them at once, to find the built-in scalars that are in use. Here `scalars` names those,
 * so for the length of this call it is told that there are no fields.
 */
export function buildLazily(
  definitions: readonly DefinitionNode[],
  scalars: readonly string[],
): GraphQLSchema {
  const declared = scalars.map((value): DefinitionNode => ({
    kind: Kind.SCALAR_TYPE_DEFINITION,
    name: { kind: Kind.NAME, value },
  }));
  const restores = WITH_FIELDS.map(({ prototype }: { prototype: { getFields(): object } }) => {
    const { getFields } = prototype;
    prototype.getFields = function (this: GraphQLNamedType) {
      return this.astNode ? {} : getFields.call(this);
    };
    return () => (prototype.getFields = getFields);
  });
  try {
    const all = [...definitions, ...declared];
    return buildASTSchema({ kind: Kind.DOCUMENT, definitions: all }, { assumeValid: true });
  } finally {
    for (const restore of restores) restore();
  }
}
