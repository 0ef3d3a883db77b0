import type { ApiIr, Field, ObjectShape, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { singular } from '../guess/nouns.js';
import type { Found, ObjectType } from './resource.js';

const HOLDER =
  /^(data|result|item|record|value|content|payload|node|edge|entry|element|row|object|embedded|response|list|doc|hit)$/;
const ASIDE =
  /^(.*error|warning|message|link|meta|metadata|included|facet|sort|pagination|paging|pageinfo|pageable)$/;
const NO_ROW = /^deleted|error|problem$|notfound/;
const DEEPEST = 2;

/** A name in the form in which nouns are compared. */
export function nounOf(name: string): string {
  return caseless(singular(name.replace(/^[A-Z_]+$/, (own) => own.toLowerCase())));
}

/** The object types that a value may be. A union's tombstones and errors are left out. */
export function objectTypes(shape: Shape, api: ApiIr, depth = 0): ObjectType[] {
  const { type, names } = coreOf(shape, api);
  if (type.kind === 'object') {
    const inner = shape.kind === 'nullable' ? shape.inner : shape;
    const name = names.findLast((own, index) => index < names.length - 1 || own !== type.typeName);
    return type.fields.length > 0
      ? [{ name: inner.kind === 'ref' ? name : undefined, shape: type }]
      : [];
  }
  if (type.kind !== 'union' || depth > DEEPEST) return [];
  const members = type.members.flatMap((member) => objectTypes(member, api, depth + 1));
  const rows = members.filter(({ name = '' }) => !NO_ROW.test(caseless(name)));
  return rows.length > 0 ? rows : members;
}

export function isScalar(shape: Shape, api: ApiIr): boolean {
  return ['string', 'number', 'bigint', 'enum'].includes(coreOf(shape, api).type.kind);
}

/** The field by whose name an object has an identity of its own. */
export function idField(
  { fields }: ObjectShape,
  nouns: readonly string[],
  api: ApiIr,
): Field | undefined {
  const names = [
    'id',
    ...nouns.map((noun) => `${caseless(noun)}id`),
    'uuid',
    'guid',
    'gid',
    'uid',
    'sid',
    'pk',
  ];
  return names
    .map((name) => fields.find(({ key, shape }) => caseless(key) === name && isScalar(shape, api)))
    .find((field) => field !== undefined);
}

function foundAt(
  path: readonly string[],
  [first, ...others]: readonly ObjectType[],
): Found | undefined {
  return first && { path, types: [first, ...others] };
}

/** The list of objects that a result is, or that its envelope holds. */
export function findList(
  result: Shape,
  noun: string,
  api: ApiIr,
  path: readonly string[] = [],
): Found | undefined {
  const { type } = coreOf(result, api);
  if (type.kind === 'list') {
    const types = objectTypes(type.item, api);
    const fields = types[0]?.shape.fields ?? [];
    const wrapped = fields.find(
      ({ key }) => key === 'node' || (fields.length === 1 && nounOf(key) === noun),
    );
    const found =
      (wrapped && foundAt([...path, wrapped.key], objectTypes(wrapped.shape, api))) ??
      foundAt(path, types);
    return found && { ...found, items: path };
  }
  const [envelope] = path.length > DEEPEST ? [] : objectTypes(result, api);
  if (envelope === undefined || idField(envelope.shape, [], api)) return undefined;
  const lists = envelope.shape.fields.flatMap(({ key, shape }) => {
    const own = nounOf(key);
    const isLikely = own === noun || HOLDER.test(own);
    const isList = coreOf(shape, api).type.kind === 'list';
    const found =
      (isLikely || (isList && !ASIDE.test(own))) && findList(shape, noun, api, [...path, key]);
    return found ? [{ found, isLikely }] : [];
  });
  const likely = lists.filter(({ isLikely }) => isLikely);
  const best = likely.find(({ found }) => found.items?.at(-1) === 'edges') ?? likely[0];
  return (best ?? (lists.length === 1 ? lists[0] : undefined))?.found;
}

/** The one object that a result is, or that its envelope holds. `known` are the likely types' names. */
export function findOne(
  result: Shape,
  noun: string,
  known: readonly (string | undefined)[],
  api: ApiIr,
  path: readonly string[] = [],
): Found | undefined {
  const types = objectTypes(result, api);
  const isKnown = ({ name }: ObjectType): boolean => name !== undefined && known.includes(name);
  const isRow = (type: ObjectType): boolean =>
    isKnown(type) || idField(type.shape, [], api) !== undefined;
  if (types.some(isRow) || path.length >= DEEPEST) return foundAt(path, types);
  const inner = types.flatMap(({ shape: { fields } }) =>
    fields.flatMap(({ key, shape }) => {
      const own = nounOf(key);
      const found = findOne(shape, noun, known, api, [...path, key]);
      if (found === undefined) return [];
      const isAlone = fields.every((other) => other.key === key || ASIDE.test(nounOf(other.key)));
      const rank = [
        found.types.some(isKnown) && own === noun,
        found.types.some(isKnown),
        own === noun,
        HOLDER.test(own) && (isAlone || found.types.some(isRow)),
        isAlone && !ASIDE.test(own),
      ].indexOf(true);
      return rank < 0 ? [] : [{ found, rank }];
    }),
  );
  return inner.sort((left, right) => left.rank - right.rank)[0]?.found ?? foundAt(path, types);
}

export function fieldsOf(shape: Shape | undefined, api: ApiIr): readonly Field[] {
  return (shape && objectTypes(shape, api)[0]?.shape.fields) ?? [];
}

/** The field at a dotted path, if it leads through objects. */
export function fieldAt(shape: Shape, path: string, api: ApiIr): Field | undefined {
  const [first, ...rest] = path.split('.');
  const fields = fieldsOf(shape, api);
  const field = fields.find(({ key }) => key === first);
  return (
    fields.find(({ key }) => key === path) ?? (field && fieldAt(field.shape, rest.join('.'), api))
  );
}
