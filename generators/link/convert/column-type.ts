import type { Column, JsonType, TypedValue, ValueType } from '../../ir/database.js';
import type { LinkType } from './link-type.js';
import type { UserTypes } from './user-types.js';

/** The type of a column or a parameter. */
export function columnType(
  { type, nullable, wireType, declaredType = '' }: TypedValue & Partial<Column>,
  userTypes: UserTypes,
): LinkType {
  let linked = valueType(type, userTypes);
  if (wireType === 'numeric' && type.kind === 'string') linked = { kind: 'string', decimal: true };
  if (linked.kind === 'union' && /^jsonb?$/i.test(declaredType)) linked = { kind: 'jsonText' };
  return nullable ? { kind: 'nullable', inner: linked } : linked;
}

function valueType(type: ValueType, userTypes: UserTypes): LinkType {
  switch (type.kind) {
    case 'literals':
      return { kind: 'enum', values: type.values };
    case 'json':
      return type.of === undefined ? { kind: 'json' } : jsonType(type.of, userTypes);
    case 'array':
      return {
        kind: 'list',
        item: columnType({ type: type.item, nullable: type.nullableItems }, userTypes),
      };
    case 'union':
      return { kind: 'union', members: type.members.map((item) => valueType(item, userTypes)) };
    case 'unknown':
      return { kind: 'union', members: [{ kind: 'string' }, { kind: 'number', integer: false }] };
    case 'number':
    case 'custom':
      return type;
    default:
      return { kind: type.kind };
  }
}

function jsonType(type: JsonType, userTypes: UserTypes): LinkType {
  switch (type.kind) {
    case 'number':
      return { kind: 'number', integer: false };
    case 'list':
      return { kind: 'list', item: jsonType(type.item, userTypes) };
    case 'user':
      return userTypes.read(type.type) ?? { kind: 'opaque' };
    case 'unknown':
      return { kind: 'json' };
    case 'literal':
      return { kind: 'enum', values: [type.value] };
    case 'object': {
      const fields = type.fields.map(({ name, optional, type: own }) => ({
        key: name,
        name,
        optional,
        shape: jsonType(own, userTypes),
        at: { config: ['models'] },
      }));
      return { kind: 'object', fields };
    }
    case 'union': {
      const members = type.members.filter(({ kind }) => kind !== 'null');
      const values = members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []));
      const [only, other] = members;
      let inner: LinkType = only && !other ? jsonType(only, userTypes) : { kind: 'opaque' };
      if (values.length === members.length) inner = { kind: 'enum', values };
      return members.length < type.members.length ? { kind: 'nullable', inner } : inner;
    }
    case 'string':
    case 'boolean':
      return { kind: type.kind };
    default:
      return { kind: 'opaque' };
  }
}
