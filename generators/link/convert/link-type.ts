import type { ApiIr, Shape } from '../../ir/api.js';
import type { Storage } from '../../ir/database.js';
import type { Place, UserExport } from '../../ir/source.js';

/** The type of a value on either side of a mapper. Every API shape is a form. */
export type LinkType =
  | Exclude<Shape, { kind: 'custom' | 'nullable' | 'list' | 'object' | 'union' }>
  | { readonly kind: 'custom'; readonly adapter: UserExport; readonly storage?: Storage }
  /** PostgreSQL's `numeric`, whose digits are held as text. */
  | { readonly kind: 'string'; readonly decimal?: true }
  | { readonly kind: 'nullable'; readonly inner: LinkType }
  | { readonly kind: 'list'; readonly item: LinkType }
  | { readonly kind: 'union'; readonly members: readonly LinkType[] }
  /** `jsonText` is JSON that the app gets unparsed. `opaque` is what only the compiler can judge. */
  | { readonly kind: 'json' | 'jsonText' | 'bytes' | 'opaque' }
  | { readonly kind: 'model'; readonly name: string }
  /** A branded type or a TypeScript `enum`: a primitive that the compiler keeps apart. */
  | { readonly kind: 'branded'; readonly inner: LinkType }
  | ObjectForm;

export interface ObjectForm {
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

/** A form without its `nullable` and `ref` wrappers. */
export interface Core<Kind extends LinkType = LinkType> {
  readonly form: Kind;
  readonly nullable: boolean;
  /** The schema's names for it. */
  readonly names: readonly string[];
}

const typeIndexes = new WeakMap<ApiIr, Map<string, ApiIr['types'][number]>>();

export function namedType(api: ApiIr, name: string): ApiIr['types'][number] | undefined {
  let index = typeIndexes.get(api);
  if (!index) typeIndexes.set(api, (index = new Map(api.types.map((type) => [type.name, type]))));
  return index.get(name);
}

export function coreOf(wrapped: Shape, api: ApiIr): Core<Shape>;
export function coreOf(wrapped: LinkType, api: ApiIr): Core;
export function coreOf(wrapped: LinkType, api: ApiIr): Core {
  const names: string[] = [];
  let form = wrapped;
  let nullable = false;
  for (;;) {
    if (form.kind === 'nullable') {
      nullable = true;
      form = form.inner;
    } else if (form.kind === 'ref') {
      const type = names.includes(form.name) ? undefined : namedType(api, form.name);
      names.push(form.name);
      form = type?.shape ?? { kind: 'unknown' };
    } else {
      if (form.kind === 'object' && form.typeName !== undefined) names.push(form.typeName);
      return { form, nullable, names };
    }
  }
}

/** A form in a few words, for a message. */
export function describe(form: LinkType): string {
  switch (form.kind) {
    case 'number':
      return form.integer ? 'an integer' : 'a number';
    case 'enum':
      return `one of ${form.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'nullable':
    case 'branded':
      return describe(form.inner);
    case 'custom':
      return `a value of the adapter \`${form.adapter.name}\``;
    case 'ref':
    case 'model':
      return `a \`${form.name}\``;
    case 'object':
      return 'an object';
    case 'unknown':
    case 'opaque':
      return 'a value of unknown type';
    case 'union':
      return [...new Set(form.members.map(describe))].join(' or ');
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
      return `a ${form.kind}`;
  }
}

/** `a`, `b` and `c`, each as code. */
export function listed(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2
    ? quoted.join('')
    : `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)}`;
}
