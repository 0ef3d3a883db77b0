import type { Node } from './node.js';
import type { Root } from './open-root.js';

/** Keys whose values are data, where `$ref` is a word like any other. */
const DATA_KEY = /^(example|value|default|enum|const|x-.*)$/;

/**
 * Warns of the root document's broken `$ref`s in parts that no client needs, such as response
 * headers. Those that name another file are left alone: examples can run to thousands of files.
 */
export function checkUnreadRefs({ node, description }: Root): void {
  function check({ value }: Node): void {
    if (typeof value !== 'object' || value === null) return;
    for (const inner of value.values()) {
      if (typeof inner.value === 'object') {
        if (!DATA_KEY.test(inner.key) && !(inner.key === 'examples' && inner.isList)) check(inner);
      } else if (inner.key === '$ref' && /^(#|https?:)/.test(inner.spelling)) {
        description.target(inner);
      }
    }
  }
  description.leniently(() => check(node));
}
