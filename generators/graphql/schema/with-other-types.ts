import { extendSchema, isAbstractType, isUnionType, parse, type GraphQLSchema } from 'graphql';
import { OTHER_TYPE_PREFIX } from '../../ir/graphql.js';

/**
 * Gives each union and interface one more possible type, which stands for those that the server
 * adds later. It has what can be counted on: an interface's own fields.
 */
export function withOtherTypes(schema: GraphQLSchema): GraphQLSchema {
  const additions = Object.values(schema.getTypeMap())
    .filter(isAbstractType)
    .map((type) => {
      const name = OTHER_TYPE_PREFIX + type.name;
      if (isUnionType(type)) return `type ${name} extend union ${type.name} = ${name}`;
      const fields = Object.values(type.getFields()).map((field) => `${field.name}: ${field.type}`);
      const body = fields.length === 0 ? '' : `{ ${fields.join(' ')} }`;
      return `type ${name} implements ${type.name} ${body}`;
    });
  if (additions.length === 0) return schema;
  return extendSchema(schema, parse(additions.join('\n')), { assumeValid: true });
}
