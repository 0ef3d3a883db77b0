import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import type { Expansions } from './expansions.js';

/** `undefined` when the schema does not say. */
type Verdict = boolean | undefined;

/**
 * Decides where `null` may come. Any mention of it counts, even one that the standard lets a
 * sibling keyword overrule, as in `nullable` beside `allOf`: authors mean it, and servers send it.
 */
export class Nullability {
  readonly #description: Description;
  readonly #expansions: Expansions;
  readonly #known = new Map<Node, Verdict>();

  constructor(description: Description, expansions: Expansions) {
    this.#description = description;
    this.#expansions = expansions;
  }

  /** Whether a value that meets all of the schemas may be `null`. */
  allows(nodes: readonly Node[]): boolean {
    return this.#ofAll(nodes) === true;
  }

  #ofAll(nodes: readonly Node[]): Verdict {
    const verdicts = nodes.map((node) => this.#of(node));
    if (!verdicts.includes(false)) return verdicts.includes(true) || undefined;
    return nodes.some((node, index) => verdicts[index] === true && isBareMark(node));
  }

  #of(node: Node): Verdict {
    if (mentionsNull(node)) return true;
    const own = (node.get('type') ?? node.get('enum') ?? node.get('const')) ? false : undefined;
    const ref = node.get('$ref');
    if (!(ref ?? node.get('allOf') ?? node.get('oneOf') ?? node.get('anyOf'))) return own;
    if (this.#known.has(node)) return this.#known.get(node);
    this.#known.set(node, undefined);
    const verdict = this.#expansions.nested(node, () => {
      const choices = [...node.list('oneOf'), ...node.list('anyOf')].map((one) => this.#of(one));
      if (choices.includes(true)) return true;
      const target = ref && this.#description.target(ref);
      const inherited = this.#ofAll([...(target ? [target] : []), ...node.list('allOf')]);
      return own ?? inherited ?? (choices.includes(false) ? false : undefined);
    });
    this.#known.set(node, verdict);
    return verdict;
  }
}

function mentionsNull(node: Node): boolean {
  const type = node.get('type');
  return (
    node.flag('nullable') === true ||
    node.flag('x-nullable') === true ||
    node.flag('x-isnullable') === true ||
    (type !== undefined && (isNullType(type) || type.items.some(isNullType))) ||
    node.get('const')?.value === null ||
    node.list('enum').some(({ value }) => value === null)
  );
}

/** YAML reads an unquoted `null` as the value, not as the type's name. */
export function isNullType({ value }: Node): boolean {
  return value === null || value === 'null';
}

/** As in `allOf: [{ $ref: … }, { nullable: true }]`. */
function isBareMark(node: Node): boolean {
  return node.flag('nullable') === true && !(node.get('type') ?? node.get('properties'));
}

/**
 * A union's members, less those that are only 3.0's stand-in for `type: 'null'`: ASP.NET Core writes
 * `{ nullable: true }`, and Microsoft Graph adds `type: object` beside references.
 */
export function valueMembers({ items }: Node): readonly Node[] {
  const isStandIn = (member: Node): boolean =>
    (member.flag('nullable') ?? member.flag('x-nullable')) === true &&
    member.entries.every(
      ({ key, value }) =>
        /^(nullable|title|description|default|examples?|x-.*)$/.test(key) ||
        (key === 'type' &&
          value === 'object' &&
          items.every((one) => one === member || one.get('$ref'))),
    );
  const members = items.filter((member) => !isStandIn(member));
  return members.length > 0 ? members : items;
}
