import { posix } from 'node:path';
import { jsonpath, JSONPathError, type JSONValue } from 'json-p3';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Place } from '../../ir/source.js';
import type { Description } from './description.js';
import { DocumentFile, type Node } from './node.js';
import type { Root } from './open-root.js';

const ACTION_KEYS = ['target', 'description', 'update', 'remove'];

/** The root document with OpenAPI Overlays applied in order; nothing when one has errors. */
export function applyOverlays(root: Root, paths: readonly string[], at: Place): Root | undefined {
  const { description } = root;
  const { errors } = description;
  // Parsed files are kept between the rounds of a watch, so only a copy may change.
  const patched = new PatchedDocument(root.node.copy(undefined, ''), description);
  for (const path of paths) {
    const overlay = description.open(posix.normalize(path.replaceAll('\\', '/')), at);
    if (overlay !== undefined) patched.apply(overlay);
  }
  if (description.errors > errors) return undefined;
  description.replace(patched.root);
  return { ...root, node: patched.root };
}

class PatchedDocument {
  readonly root: Node;
  readonly #description: Description;
  /** The same document as plain values, for JSONPath to search. */
  readonly #plain: { root: unknown };

  constructor(root: Node, description: Description) {
    this.root = root;
    this.#description = description;
    this.#plain = { root: root.toJSON() };
  }

  apply(overlay: Node): void {
    const [version, actions] = [overlay.get('overlay'), overlay.get('actions')];
    if (!/^1(\.|$)/.test(version?.spelling ?? '')) {
      const hint = 'An overlay starts with `overlay: 1.0.0`.';
      return this.#error(version ?? overlay, 'This is not an OpenAPI Overlay of version 1.', hint);
    }
    if (!actions?.isList)
      return this.#error(actions ?? overlay, 'An overlay needs a list of `actions`.');
    const file = new DocumentFile(overlay.file.source, this.root.file.source.path);
    for (const action of actions.items) this.#act(action, file);
  }

  #act(action: Node, file: DocumentFile): void {
    const [target, update] = [action.get('target'), action.get('update')];
    const removes = action.flag('remove') === true;
    const stray = action.entries.find(
      ({ key }) => !ACTION_KEYS.includes(key) && !key.startsWith('x-'),
    );
    if (stray) {
      return this.#error(
        stray,
        `An Overlay 1.0 action has no \`${stray.key}\`.`,
        didYouMean(stray.key, ACTION_KEYS),
      );
    }
    if (typeof target?.value !== 'string')
      return this.#error(action, 'An action needs a `target`.');
    // The last come first, so that removing an item of a list does not move the others.
    for (const location of this.#find(target).sort(lastFirst)) {
      const node = this.#nodeAt(location);
      if (node === undefined) continue;
      const isReplaced = removes || (update !== undefined && !node.isMapping && !node.isList);
      if (removes && node.parent === undefined)
        return this.#error(target, 'The whole document cannot be removed.');
      if (update && !removes && node.isMapping && !update.isMapping) {
        return this.#error(update, 'The target is a mapping, so `update` must be one.');
      }
      if (isReplaced)
        setChild(node.parent, String(location.at(-1)), removes ? undefined : update, file);
      else if (update) merge(node, update, file);
      this.#mirror(location, removes);
    }
  }

  #find(target: Node): (string | number)[][] {
    try {
      const found = jsonpath.query(target.spelling, this.#plain.root as JSONValue).locations();
      if (found.length === 0) {
        const message = 'This target matches nothing, so its action has no effect.';
        const hint = 'The description may have changed. A target does not follow `$ref`s.';
        this.#description.report(
          warningAt('openapi/unmatched-target', message, target.valueAt, hint),
        );
      }
      return [...new Map(found.map((location) => [JSON.stringify(location), location])).values()];
    } catch (error) {
      if (!(error instanceof JSONPathError)) throw error;
      const hint =
        "Put a key with other characters than letters in brackets, as in `$.paths['/pets'].get`.";
      this.#error(target, `This target is not JSONPath: ${error.message}.`, hint);
      return [];
    }
  }

  #nodeAt(location: readonly (string | number)[]): Node | undefined {
    return location.reduce<Node | undefined>(
      (node, step) => (node?.isList ? node.items[Number(step)] : node?.get(String(step))),
      this.root,
    );
  }

  #mirror(location: readonly (string | number)[], isRemoved: boolean): void {
    const steps = ['root', ...location];
    const key = steps.pop() ?? '';
    const parent: object = steps.reduce((value, step) => Object(value)[step], this.#plain);
    if (!isRemoved) Reflect.set(parent, key, this.#nodeAt(location)?.toJSON());
    else if (Array.isArray(parent)) parent.splice(Number(key), 1);
    else Reflect.deleteProperty(parent, key);
  }

  #error(node: Node, message: string, hint?: string): void {
    this.#description.report(errorAt('openapi/invalid-overlay', message, node.valueAt, hint));
  }
}

/** Inner places come before those that hold them, and later items before earlier ones. */
function lastFirst(
  left: readonly (string | number)[],
  right: readonly (string | number)[],
): number {
  return right.length - left.length || (Number(right.at(-1)) || 0) - (Number(left.at(-1)) || 0);
}

/** Mappings merge at every depth, and lists grow. Any other value is replaced. */
function merge(target: Node, update: Node, file: DocumentFile): void {
  if (Array.isArray(target.value)) {
    for (const item of update.isList ? update.items : [update])
      setChild(target, String(target.value.length), item, file);
    return;
  }
  for (const entry of update.entries) {
    const old = target.get(entry.key);
    const isAlike = old && ((old.isMapping && entry.isMapping) || (old.isList && entry.isList));
    if (isAlike) merge(old, entry, file);
    else setChild(target, entry.key, entry, file);
  }
}

/** With no `given`, removes the child. */
function setChild(
  parent: Node | undefined,
  key: string,
  given: Node | undefined,
  file: DocumentFile,
): void {
  const children = parent?.value;
  const child = given?.copy(parent, key, file);
  if (Array.isArray(children)) children.splice(Number(key), 1, ...(child ? [child] : []));
  else if (children instanceof Map && child) children.set(key, child);
  else if (children instanceof Map) children.delete(key);
}
