import { posix } from 'node:path';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import type { Expansion, Expansions } from './expansions.js';

/** The values that each discriminating property may have, by its key. */
export type Tags = ReadonlyMap<string, readonly string[]>;

const NO_TAGS: Tags = new Map();

/** Works out what a discriminator says of each variant, whether by `oneOf` or by inheritance. */
export class Discriminators {
  readonly #description: Description;
  readonly #expansions: Expansions;
  readonly #listed: ReadonlyMap<string, Node>;
  readonly #variants = new Map<Node, Map<Node, string[]>>();
  /** For each schema with a mapping, the variants that it does not list. */
  readonly #unmapped = new Map<Node, Set<Node>>();
  #subtypes: Map<Node, Node[]> | undefined;

  constructor(description: Description, expansions: Expansions, listed: readonly Node[]) {
    this.#description = description;
    this.#expansions = expansions;
    this.#listed = new Map(listed.map((node) => [node.key, node]));
  }

  tagsOf({ parts }: Expansion): Tags {
    let tags = NO_TAGS;
    for (const part of parts) {
      const key = propertyOf(part);
      if (key === undefined) continue;
      const variants = this.#variantsOf(part);
      // Parts come after those that they build on, so the last is the most derived.
      const own = [...parts].findLast((candidate) => variants.has(candidate));
      if (own === undefined) continue;
      const values = [...variants].flatMap(([variant, names]) =>
        this.#expansions.of(variant).parts.has(own) ? names : [],
      );
      tags = new Map(tags).set(key, [...new Set(values)]);
    }
    return tags;
  }

  /** Whether a variant that declares no such property is sent without it: it is closed, or left out of the mapping. */
  mayLackTag(parts: readonly Node[], key: string): boolean {
    if (parts.some((part) => part.get('additionalProperties')?.value === false)) return true;
    return parts.some((holder) => {
      const isUnion = (holder.get('oneOf') ?? holder.get('anyOf')) !== undefined;
      if (!isUnion || propertyOf(holder) !== key) return false;
      const own = parts.findLast((part) => this.#variantsOf(holder).has(part));
      return own !== undefined && this.#unmapped.get(holder)?.has(own) === true;
    });
  }

  #variantsOf(holder: Node): Map<Node, string[]> {
    let variants = this.#variants.get(holder);
    if (variants !== undefined) return variants;
    this.#variants.set(holder, (variants = new Map<Node, string[]>()));
    const discriminator = discriminatorOf(holder);
    for (const entry of this.#description.entriesOf(discriminator?.get('mapping'))) {
      for (const variant of entry.isMapping ? this.#inlined(entry) : [this.#mapped(entry)]) {
        const target = this.#description.follow(variant);
        if (target) variants.set(target, [...(variants.get(target) ?? []), entry.key]);
      }
    }
    const unmapped = new Set<Node>();
    if (variants.size > 0) this.#unmapped.set(holder, unmapped);
    // The default variant is for a value with any other tag, or with none.
    const fallback = discriminator?.get('defaultMapping');
    const untagged = fallback && this.#description.follow(this.#mapped(fallback));
    const choices = [...holder.list('oneOf'), ...holder.list('anyOf')].flatMap((choice) => {
      const ref = choice.get('$ref');
      return (ref && this.#description.target(ref)) ?? [];
    });
    for (const named of [...choices, ...this.#subtypesOf(holder)]) {
      const variant = this.#description.follow(named);
      if (variant === undefined || variant === holder || variants.has(variant)) continue;
      if (variant === untagged) continue;
      const name = named.key || posix.parse(named.file.source.path).name;
      const given =
        variant.text('x-discriminator-value') ?? variant.text('x-ms-discriminator-value');
      variants.set(variant, [given ?? name]);
      if (given === undefined) unmapped.add(variant);
    }
    return variants;
  }

  /** Pydantic maps a tag to a copy of a nested union, which stands for that union's members. */
  #inlined(schema: Node): Node[] {
    const members = [...schema.list('oneOf'), ...schema.list('anyOf')];
    return members.length === 0 ? [schema] : members.flatMap((member) => this.#inlined(member));
  }

  /** A mapping's value is a schema's name, or a reference. */
  #mapped(entry: Node): Node | undefined {
    const name = entry.spelling;
    if (this.#listed.has(name)) return this.#listed.get(name);
    if (/[#/]|\.(json|ya?ml)$/.test(name)) return this.#description.target(entry);
    const message = `The discriminator maps \`${entry.key}\` to \`${name}\`, which is not a schema.`;
    const hint = didYouMean(name, this.#listed.keys());
    this.#description.report(errorAt('openapi/broken-ref', message, entry.valueAt, hint));
    return undefined;
  }

  #subtypesOf(holder: Node): readonly Node[] {
    // The members of a union are its variants; what wraps the union is not one.
    if (holder.get('oneOf') ?? holder.get('anyOf')) return [];
    if (this.#subtypes === undefined) {
      this.#subtypes = new Map();
      for (const schema of this.#listed.values()) {
        if (this.#description.follow(schema)?.get('allOf') === undefined) continue;
        for (const part of this.#expansions.of(schema).parts) {
          if (propertyOf(part) === undefined) continue;
          const subtypes = this.#subtypes.get(part) ?? [];
          subtypes.push(schema);
          this.#subtypes.set(part, subtypes);
        }
      }
    }
    return this.#subtypes.get(holder) ?? [];
  }
}

/** NSwag and Redoc give 2.0 a mapping under a name of their own. */
function discriminatorOf(part: Node): Node | undefined {
  const own = part.get('discriminator');
  return own?.isMapping ? own : (part.get('x-discriminator') ?? own);
}

function propertyOf(part: Node): string | undefined {
  const node = discriminatorOf(part);
  return typeof node?.value === 'string' ? node.value : node?.text('propertyName');
}
