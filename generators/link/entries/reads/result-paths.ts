import type { ApiIr, Shape } from '../../../ir/api.js';
import type { Path } from '../../../ir/reads.js';
import { coreOf } from '../../../ir/shapes.js';
import { findPath, type FoundPath } from '../../convert/find-path.js';
import type { LinkType } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';

/** Like `findPath` by keys, and also into a union's members, as under Relay's `node(id:)`. */
export function findInResult(root: LinkType, path: string, api: ApiIr): FoundPath | Mismatch {
  const direct = findPath(root, path, api, 'key');
  if (!(direct instanceof Mismatch)) return direct;
  const { type } = coreOf(root, api);
  if (type.kind === 'union') {
    const found = type.members.map((member) => findInResult(member, path, api));
    return found.find((own) => !(own instanceof Mismatch)) ?? direct;
  }
  const [first = '', ...rest] = path.split('.');
  const outer = rest.length > 0 ? findPath(root, first, api, 'key') : direct;
  if (outer instanceof Mismatch) return direct;
  const inner = findInResult(outer.field.shape, rest.join('.'), api);
  return inner instanceof Mismatch ? direct : { ...inner, steps: [...outer.steps, ...inner.steps] };
}

export function keysOf({ steps }: FoundPath): string[] {
  return steps.map(({ key }) => key);
}

/** The paths of a result's outermost lists. Those in unions count only if there are no others. */
export function listsIn(result: Shape, api: ApiIr): string[][] {
  const walk = (shape: Shape, path: Path, depth: number, inUnions: boolean): string[][] => {
    const { type } = coreOf(shape, api);
    if (type.kind === 'list') return [[...path]];
    if (depth > 4) return [];
    if (type.kind === 'union' && inUnions)
      return type.members.flatMap((member) => walk(member, path, depth + 0.5, inUnions));
    if (type.kind !== 'object') return [];
    return type.fields.flatMap((field) =>
      walk(field.shape, [...path, field.key], depth + 1, inUnions),
    );
  };
  const sure = walk(result, [], 0, false);
  const all = sure.length > 0 ? sure : walk(result, [], 0, true);
  return [...new Map(all.map((path) => [path.join('.'), path])).values()];
}

/** The shape of each item of the list at a path. */
export function itemShape(result: Shape, items: Path, api: ApiIr): Shape {
  const found = items.length > 0 ? findInResult(result, items.join('.'), api) : undefined;
  const list = found && !(found instanceof Mismatch) ? (found.field.shape as Shape) : result;
  const { type } = coreOf(list, api);
  return type.kind === 'list' ? type.item : { kind: 'unknown' };
}

/** A field of a list's items. An edge's may be named without its `node.`. */
export function findInItem(item: Shape, path: string, api: ApiIr): FoundPath | Mismatch {
  const own = findInResult(item, path, api);
  const ofNode = own instanceof Mismatch ? findInResult(item, `node.${path}`, api) : own;
  return ofNode instanceof Mismatch ? own : ofNode;
}

export function shapeOf({ field }: FoundPath, api: ApiIr): Shape {
  return coreOf(field.shape as Shape, api).type;
}
