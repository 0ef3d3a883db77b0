import { errorAt } from '../../diagnostics/diagnostic.js';
import type { RefSchema, Schema } from '../../ir/openapi.js';
import { allShapes } from '../../ir/type-graph.js';
import type { Node } from '../document/node.js';
import { DescriptionError } from '../document/tree-builder.js';
import { LIMITS, spellLimit } from '../limits.js';
import type { Definition, Definitions } from './definitions.js';

/** A shape of more parts than this is written once more at most, under a name. */
const MOST_REPEATED = 100;

interface Entry {
  shape?: Schema;
  isSmall?: boolean;
  definition?: Definition;
}

/**
 * Reads each combination of schemas once. One that holds itself gets a name, or it would never
 * end; so does a large one that recurs, or the output could double with each level.
 */
export class Combinations {
  /** References to what was named here. None of those shapes includes `null`. */
  readonly named = new Set<RefSchema>();
  readonly #definitions: Definitions;
  readonly #entries = new Map<Node | string, Entry>();
  readonly #numbers = new Map<Node, number>();
  #mergedCount = 0;

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  /** Refuses before the work is done, as each further union multiplies it. */
  checkLimits(partCount: number, unions: readonly Node[], { at }: Node): void {
    const members = unions.reduce((product, { items }) => product * items.length, 1);
    if (unions.length > 1 && members > LIMITS.combinations) {
      const message = `The unions that are joined here make more than ${spellLimit(LIMITS.combinations)} combinations.`;
      throw new DescriptionError(
        errorAt('openapi/limit', message, at, 'Join fewer unions in one schema.'),
      );
    }
    if (partCount > 1 && (this.#mergedCount += partCount) > LIMITS.mergedSchemas) {
      const message = `\`allOf\`, \`oneOf\` and \`anyOf\` merge more than ${spellLimit(LIMITS.mergedSchemas)} schemas in all.`;
      throw new DescriptionError(
        errorAt('openapi/limit', message, at, 'Choose operations with `include`.'),
      );
    }
  }

  /** `namesake` is the schema whose place a name would come from. */
  share(parts: readonly Node[], namesake: Node, build: () => Schema): Schema {
    const [only] = parts;
    const key = only && parts.length === 1 ? only : parts.map((part) => this.#number(part)).join();
    const known = this.#entries.get(key);
    if (known === undefined) {
      const entry: Entry = {};
      this.#entries.set(key, entry);
      entry.shape = build();
      if (entry.definition !== undefined) entry.definition.shape = entry.shape;
      return entry.definition?.ref ?? entry.shape;
    }
    if (known.definition === undefined) {
      if (known.shape && (known.isSmall ??= allShapes(known.shape).length <= MOST_REPEATED))
        return known.shape;
      known.definition = this.#definitions.add(namesake);
      if (known.shape) known.definition.shape = known.shape;
      this.named.add(known.definition.ref);
    }
    return known.definition.ref;
  }

  #number(node: Node): number {
    const number = this.#numbers.get(node) ?? this.#numbers.size;
    this.#numbers.set(node, number);
    return number;
  }
}
