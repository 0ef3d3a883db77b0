import type { ApiIr } from '../../ir/api.js';
import { coreOf } from '../../ir/shapes.js';
import type { LinkField, LinkType } from './link-type.js';

/** An object's fields; for a union, those that every member has, each with a type that fits them all. */
export function commonFields(type: LinkType, api: ApiIr): readonly LinkField[] {
  if (type.kind !== 'union') return type.kind === 'object' ? type.fields : [];
  const [first = [], ...others] = type.members.map((member) => {
    const core = coreOf(member, api);
    return core.nullable ? [] : commonFields(core.type, api);
  });
  return first.flatMap((field) => {
    const alike = others.flatMap(
      (fields) => fields.find(({ key, name }) => key === field.key && name === field.name) ?? [],
    );
    if (alike.length < others.length) return [];
    const all = [field, ...alike];
    const shape = either(
      all.map((own) => own.shape),
      api,
    );
    return { ...field, shape, optional: all.some(({ optional }) => optional) };
  });
}

function either(shapes: readonly LinkType[], api: ApiIr): LinkType {
  const cores = shapes.map((shape) => coreOf(shape, api));
  const members = [...new Map(cores.map(({ type }) => [JSON.stringify(type), type])).values()];
  let inner: LinkType = { kind: 'union', members };
  if (members.length === 1) inner = members[0] as LinkType;
  else if (members.every((type) => type.kind === 'enum'))
    inner = { kind: 'enum', values: [...new Set(members.flatMap(({ values }) => values))] };
  else if (members.every((type) => type.kind === 'string' && !('decimal' in type)))
    inner = { kind: 'string' };
  else if (members.every((type) => type.kind === 'number'))
    inner = { kind: 'number', integer: members.every(({ integer }) => integer) };
  return cores.some(({ nullable }) => nullable) ? { kind: 'nullable', inner } : inner;
}
