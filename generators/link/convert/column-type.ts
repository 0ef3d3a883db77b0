import type { Column, JsonType, TypedValue, ValueType } from '../../ir/database.js';
import type { LinkType } from './link-type.js';
import type { UserTypes } from './user-types.js';

/** The form of a column or a parameter. */
export function columnForm(
  { type, nullable, wireType, declaredType = '' }: TypedValue & Partial<Column>,
  userTypes: UserTypes,
): LinkType {
  let form = valueForm(type, userTypes);
  if (wireType === 'numeric' && type.kind === 'string') form = { kind: 'string', decimal: true };
  if (form.kind === 'union' && /^jsonb?$/i.test(declaredType)) form = { kind: 'jsonText' };
  return nullable ? { kind: 'nullable', inner: form } : form;
}

function valueForm(type: ValueType, userTypes: UserTypes): LinkType {
  switch (type.kind) {
    case 'literals':
      return { kind: 'enum', values: type.values };
    case 'json':
      return type.of === undefined ? { kind: 'json' } : jsonForm(type.of, userTypes);
    case 'array':
      return {
        kind: 'list',
        item: columnForm({ type: type.item, nullable: type.nullableItems }, userTypes),
      };
    case 'union':
      return { kind: 'union', members: type.members.map((item) => valueForm(item, userTypes)) };
    case 'unknown':
      return { kind: 'union', members: [{ kind: 'string' }, { kind: 'number', integer: false }] };
    case 'number':
    case 'custom':
      return type;
    default:
      return { kind: type.kind };
  }
}

function jsonForm(type: JsonType, userTypes: UserTypes): LinkType {
  switch (type.kind) {
    case 'number':
      return { kind: 'number', integer: false };
    case 'list':
      return { kind: 'list', item: jsonForm(type.item, userTypes) };
    case 'user':
      return userTypes.form(type.type) ?? { kind: 'opaque' };
    case 'unknown':
      return { kind: 'json' };
    case 'literal':
      return { kind: 'enum', values: [type.value] };
    case 'object': {
      const fields = type.fields.map(({ name, optional, type: own }) => ({
        key: name,
        name,
        optional,
        shape: jsonForm(own, userTypes),
        at: { config: ['models'] },
      }));
      return { kind: 'object', fields };
    }
    case 'union': {
      const members = type.members.filter(({ kind }) => kind !== 'null');
      const values = members.flatMap((member) => (member.kind === 'literal' ? [member.value] : []));
      const [only, other] = members;
      let inner: LinkType = only && !other ? jsonForm(only, userTypes) : { kind: 'opaque' };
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
