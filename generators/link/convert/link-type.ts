import type { Shape } from '../../ir/api.js';
import type { Storage } from '../../ir/database.js';
import type { Place, UserExport } from '../../ir/source.js';

/**
 * The type of a value on either side of a mapper. It adds to an API's shapes what columns and
 * the user's own types need.
 */
export type LinkType =
  | Exclude<Shape, { kind: 'custom' | 'nullable' | 'list' | 'object' | 'union' }>
  | { readonly kind: 'custom'; readonly adapter: UserExport; readonly storage?: Storage }
  /** PostgreSQL's `numeric`, whose digits are held as text. */
  | { readonly kind: 'string'; readonly decimal?: true }
  | { readonly kind: 'nullable'; readonly inner: LinkType }
  | { readonly kind: 'list'; readonly item: LinkType }
  | { readonly kind: 'union'; readonly members: readonly LinkType[] }
  /**
   * `jsonText` is JSON that the app gets unparsed. An `opaque` type is left for TypeScript to
   * check.
   */
  | { readonly kind: 'json' | 'jsonText' | 'bytes' | 'opaque' }
  | { readonly kind: 'model'; readonly name: string }
  /** A branded type or a TypeScript `enum`: a primitive that needs a type assertion. */
  | { readonly kind: 'branded'; readonly inner: LinkType }
  | LinkObject;

export interface LinkObject {
  readonly kind: 'object';
  readonly typeName?: string;
  readonly fields: readonly LinkField[];
  readonly rest?: LinkType;
}

export interface LinkField {
  readonly key: string;
  readonly name: string;
  readonly shape: LinkType;
  readonly optional: boolean;
  readonly at: Place;
}

/** A type in a few words, for a message. */
export function describe(type: LinkType): string {
  switch (type.kind) {
    case 'number':
      return type.integer ? 'an integer' : 'a number';
    case 'enum':
      return `one of ${type.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'nullable':
    case 'branded':
      return describe(type.inner);
    case 'custom':
      return `a value of the adapter \`${type.adapter.name}\``;
    case 'ref':
    case 'model':
      return `a \`${type.name}\``;
    case 'object':
      return 'an object';
    case 'unknown':
    case 'opaque':
      return 'a value of unknown type';
    case 'union':
      return [...new Set(type.members.map(describe))].join(' or ');
    case 'json':
    case 'jsonText':
      return 'JSON';
    case 'bytes':
      return 'bytes';
    case 'binary':
      return 'a Blob';
    case 'void':
      return 'nothing';
    default:
      return `a ${type.kind}`;
  }
}

/** `a`, `b` and `c`, each as code. */
export function listed(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2
    ? quoted.join('')
    : `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)}`;
}
