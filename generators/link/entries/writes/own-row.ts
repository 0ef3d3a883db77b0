import { didYouMean } from '../../../diagnostics/did-you-mean.js';
import type { EntryBase, Tree } from '../../../ir/app.js';
import type { Optimistic } from '../../../ir/writes.js';
import { listed } from '../../convert/link-type.js';
import { inside } from '../../linker.js';
import type { ChangeSite } from './optimistic.js';

type Path = readonly string[];

/**
 * Records the path to the written row when the result holds other rows of the same model, so that
 * a create does not take its real key from one of those.
 */
export function withOwnRow(
  optimistic: Optimistic,
  entry: EntryBase,
  { change, changeAt: at, linker, operation }: ChangeSite,
): Optimistic | undefined {
  const { model, temporaryKey } = optimistic;
  const named = change.result;
  const places = new Map(placesOf(model, entry).map((path) => [path.join('.'), path]));
  if (named !== undefined) {
    const result = places.get(named);
    if (result) return { ...optimistic, result };
    const message = `The result of \`${operation.name}\` has no \`${model}\` at \`${named}\`.`;
    const hint =
      didYouMean(named, places.keys()) ??
      (places.size > 0 ? `It has ${listed([...places.keys()])}.` : 'Leave it out.');
    return linker.error('link/no-key', message, inside(at, 'result'), hint);
  }
  if (places.size < 2) return optimistic;
  const [result, rival] = [...places.values()].filter(
    (path) => path.at(-1)?.toLowerCase() === model.toLowerCase(),
  );
  if (result && !rival) return { ...optimistic, result };
  if (temporaryKey === undefined) return optimistic;
  const message = `The new \`${model}\` could be at ${listed([...places.keys()])} of \`${operation.name}\`.`;
  return linker.error('link/no-key', message, at, 'Name one in `optimistic.result`.');
}

/**
 * The paths at which the result holds the model, leaving out those inside a list or the model
 * itself.
 */
function placesOf(model: string, { result, parts }: EntryBase): Path[] {
  function search(tree: Tree | undefined, path: Path, entered: readonly string[]): Path[] {
    switch (tree?.kind) {
      case 'nullable':
        return search(tree.inner, path, entered);
      case 'union':
        return tree.members.flatMap((member) => search(member.tree, path, entered));
      case 'part': {
        if (entered.includes(tree.name)) return [];
        const part = parts.find(({ name }) => name === tree.name);
        return search(part?.tree, path, [...entered, tree.name]);
      }
      case 'object':
      case 'model': {
        if (tree.kind === 'model' && tree.model === model) return [path];
        const fields = tree.kind === 'object' ? tree.fields : [...tree.extras, ...tree.nested];
        return fields.flatMap((field) => search(field.tree, [...path, field.key], entered));
      }
      default:
        return [];
    }
  }
  return search(result, [], []);
}
