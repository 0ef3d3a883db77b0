import { errorAt } from '../../diagnostics/diagnostic.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import { DescriptionError } from '../document/tree-builder.js';
import { LIMITS } from '../limits.js';

/** Schemas that one value must meet at once, with `$ref` and `allOf` unfolded. */
export interface Expansion {
  /** Every schema on the way, each after those that it builds on. */
  readonly parts: ReadonlySet<Node>;
  /** What the outermost `$ref`s point at. */
  readonly targets: readonly Node[];
}

/** Unfolds `$ref` and `allOf`, so that the other keywords can be read side by side. */
export class Expansions {
  readonly #description: Description;
  readonly #known = new Map<Node, Expansion>();
  readonly #open = new Set<Node>();
  #depth = 0;

  constructor(description: Description) {
    this.#description = description;
  }

  ofAll(nodes: readonly Node[]): Expansion {
    const [only] = nodes;
    if (only !== undefined && nodes.length === 1) return this.of(only);
    return combine(nodes.map((node) => this.of(node)));
  }

  of(node: Node): Expansion {
    const ref = node.get('$ref');
    const allOf = node.get('allOf');
    if (ref === undefined && allOf === undefined) {
      if (!node.isMapping && typeof node.value !== 'boolean' && node.value !== null) {
        const hint = node.isList ? undefined : `Did you mean \`{ type: ${node.spelling} }\`?`;
        this.#description.invalid(node, 'A schema must be a mapping.', hint);
      }
      return { parts: new Set<Node>().add(node), targets: [] };
    }
    let expansion = this.#known.get(node);
    if (expansion === undefined) {
      this.#open.add(node);
      expansion = this.nested(node, () =>
        combine([
          ...(ref === undefined ? [] : this.#behind(ref)),
          ...this.#description.itemsOf(allOf).map((member) => this.of(member)),
          { parts: new Set([node]), targets: [] },
        ]),
      );
      this.#open.delete(node);
      this.#known.set(node, expansion);
    }
    return expansion;
  }

  /** Runs one level further in, and refuses to go past the limit. */
  nested<Result>(node: Node, run: () => Result): Result {
    if (++this.#depth > LIMITS.depth) {
      const message = `Schemas are combined more than ${LIMITS.depth} levels deep here.`;
      throw new DescriptionError(errorAt('openapi/limit', message, node.at));
    }
    const result = run();
    this.#depth--;
    return result;
  }

  #behind(ref: Node): Expansion[] {
    const target = this.#description.target(ref);
    if (target === undefined) return [];
    if (!this.#open.has(target)) return [{ parts: this.of(target).parts, targets: [target] }];
    this.#description.reportCircle(ref);
    return [];
  }
}

function combine(expansions: readonly Expansion[]): Expansion {
  const parts = new Set<Node>();
  const targets: Node[] = [];
  for (const expansion of expansions) {
    for (const part of expansion.parts) parts.add(part);
    for (const target of expansion.targets) if (!targets.includes(target)) targets.push(target);
  }
  return { parts, targets };
}
