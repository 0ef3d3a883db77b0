import { isScalarType, isSpecifiedScalarType, printSchema, type GraphQLSchema } from 'graphql';

const MARK = '__literal_';

/**
 * A schema from introspection as SDL. graphql-js cannot print a custom scalar's default when that
 * is an object or a list, so those go through it as marks.
 */
export function printIntrospected(schema: GraphQLSchema): string {
  const literals: string[] = [];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isScalarType(type) || isSpecifiedScalarType(type)) continue;
    type.serialize = (value) =>
      typeof value === 'object' ? `${MARK}${literals.push(toLiteral(value)) - 1}` : value;
  }
  const marks = new RegExp(`"${MARK}(\\d+)"`, 'g');
  return `${printSchema(schema).replace(marks, (mark, index) => literals[index] ?? mark)}\n`;
}

function toLiteral(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toLiteral).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).map(([name, inner]) => `${name}: ${toLiteral(inner)}`);
  return `{${fields.join(', ')}}`;
}
