import type { ApiIr, ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { fieldsOf, isScalar, nounOf } from './envelopes.js';
import type { Parameter } from './resource.js';

/** For what a parameter is called, the fields that may hold its value, the likeliest first. */
const SYNONYMS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(index|number|num|no|nr|iid)$/, ['number', 'index', 'iid', 'num']],
  [/^(username|login|handle)$/, ['login', 'username', 'handle']],
  [/^(id|pk|uuid|guid|identifier|idor.+|.+orid)$/, ['id', 'uuid']],
  // The parameter is the noun itself, as in `/branches/{branch}`.
  [/^$/, ['id', 'slug', 'key', 'code', 'login', 'username', 'name']],
];

/** The dotted path of the field that has an item parameter's value, if one is likely to. */
export function itemField(
  parameter: Parameter,
  shape: ObjectShape,
  type: string | undefined,
  api: ApiIr,
): string | undefined {
  const name = caseless(parameter.name);
  const nouns = [nounOf(parameter.noun), caseless(type ?? '')].filter(Boolean);
  const scalars = shape.fields.filter((field) => isScalar(field.shape, api));
  const named = (wanted: string): string | undefined =>
    scalars.find(({ key }) => caseless(key) === wanted)?.key;
  const stem = nouns
    .map((noun) => (name.startsWith(noun) ? name.slice(noun.length) : undefined))
    .find((own) => own !== undefined);
  // In `/branches/{branch}` a field `branch` would be right, but not in `/customers/{customer}`.
  const isOwnId = stem === 'id' && named('id') !== undefined;
  const exact =
    (isOwnId ? named('id') : undefined) ??
    (stem === '' && named('id') ? undefined : named(name)) ??
    (stem ? named(stem) : undefined);
  if (exact !== undefined) return exact;

  const nested = shape.fields.flatMap(({ key, shape: inner }) =>
    fieldsOf(inner, api)
      .filter((own) => isScalar(own.shape, api) && caseless(key + own.key) === name)
      .map((own) => `${key}.${own.key}`),
  );
  if (nested[0] !== undefined && !(name.endsWith('id') && named('id'))) return nested[0];

  const isNoun = nouns.some((noun) => noun.includes(name));
  const own = (stem ?? (isNoun ? '' : name)).replace(/^(?!(uu|gu|i)id$).+?(uuid|id)$/, '$2');
  const [, likely = []] = SYNONYMS.find(([pattern]) => pattern.test(own)) ?? [];
  const fields = [...likely, ...nouns.map((noun) => noun + own)].flatMap((wanted) =>
    scalars.filter(({ key }) => caseless(key) === wanted),
  );
  const isId = own === 'id' || own === 'pk';
  const bySuffix = scalars.filter(
    ({ key }) => /^(name|slug|key|code|token)$/.test(key) && name.endsWith(key),
  );
  return [...fields, ...bySuffix].find(
    (field) => isId || isText(field.shape, api) === isText(parameter.shape, api),
  )?.key;
}

export function isText(shape: Shape, api: ApiIr): boolean {
  const { type } = coreOf(shape, api);
  if (type.kind === 'union') return type.members.some((member) => isText(member, api));
  return type.kind === 'enum' ? typeof type.values[0] === 'string' : type.kind === 'string';
}
