import { createHash } from 'node:crypto';
import type { Shape } from '../../ir/api.js';

/** Stands in for the text of a result that is too large to spell. Each shared selection is read once. */
export function resultDigest(root: Shape): string {
  const digests = new Map<Shape, string>();
  const enums = new Set<string>();

  function spell(shape: Shape): unknown {
    switch (shape.kind) {
      case 'nullable':
        return ['?', digest(shape.inner)];
      case 'list':
        return ['[]', digest(shape.item)];
      case 'union':
        return ['|', ...shape.members.map(digest)];
      case 'object':
        return shape.fields.map(({ key, optional, shape: inner }) => [
          key,
          optional,
          digest(inner),
        ]);
      case 'enum':
        return ['=', ...shape.values];
      case 'custom':
        return ['custom', shape.adapter.module, shape.adapter.name];
      case 'ref':
        enums.add(`Schema.${shape.name}`);
        return ['ref', shape.name];
      default:
        return shape.kind;
    }
  }

  function digest(shape: Shape): string {
    const known =
      digests.get(shape) ??
      createHash('sha256')
        .update(JSON.stringify(spell(shape)))
        .digest('hex');
    digests.set(shape, known);
    return known;
  }

  return [digest(root), ...enums].join(' ');
}
