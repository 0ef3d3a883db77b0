import { Kind } from 'graphql';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { NamedShape } from '../ir/api.js';
import { camelCase, pascalCase, toIdentifier, upperFirst } from '../ir/names.js';
import type { Place } from '../ir/source.js';
import type { Definition } from './documents/parse-documents.js';
import { placeOf } from './placed-source.js';

/** What one definition is called in the output, by graphql-codegen's conventions. */
export interface GeneratedNames {
  readonly document: string;
  readonly result: string;
  /** These two are for operations only. */
  readonly variables: string;
  readonly method: string;
}

/** The start of every name that a definition gives. */
export function stemOf(name: string): string {
  return toIdentifier(pascalCase(name));
}

export function generatedNames({ name, node }: Pick<Definition, 'name' | 'node'>): GeneratedNames {
  const stem = stemOf(name);
  if (node.kind === Kind.FRAGMENT_DEFINITION) {
    return { document: `${stem}FragmentDoc`, result: `${stem}Fragment`, variables: '', method: '' };
  }
  const result = stem + upperFirst(node.operation);
  const method = camelCase(name) || name;
  return { document: `${stem}Document`, result, variables: `${result}Variables`, method };
}

/** Finds two things that would get one name in the API's folder. */
export function findClashes(
  apiName: string,
  definitions: readonly (Definition & { readonly names: GeneratedNames })[],
  usedTypes: readonly NamedShape[],
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const owners = new Map<string, { readonly what: string; readonly at: () => Place }>();

  function claim(keys: readonly string[], what: string, at: () => Place): void {
    const taken = keys.find((key) => owners.has(key));
    const first = taken === undefined ? undefined : owners.get(taken);
    for (const key of keys) if (key !== '' && !owners.has(key)) owners.set(key, { what, at });
    if (first === undefined) return;
    const message = `${upperFirst(what)} and ${first.what} would both generate \`${taken?.replace(/^\w+ /, '')}\`.`;
    const related = [{ message: 'The other is here.', at: first.at() }];
    diagnostics.push(errorAt('graphql/name-clash', message, at(), 'Rename one of them.', related));
  }

  const client = `${stemOf(apiName)}Client`;
  const config = { config: ['apis', apiName], onKey: true };
  claim([`type ${client}`, `type ${client}Options`], `the API \`${apiName}\``, () => config);
  for (const { name, shape, at } of usedTypes) {
    const isDeclared = ['enum', 'object', 'union'].includes(shape.kind);
    if (isDeclared) claim([`type ${toIdentifier(name)}`], `the type \`${name}\``, () => at);
  }
  for (const { name, node, names } of definitions) {
    const keys = [`type ${names.result}`, `value ${names.document}`];
    if (names.method !== '') keys.unshift(`method ${names.method}`, `type ${names.variables}`);
    const kind = node.kind === Kind.FRAGMENT_DEFINITION ? 'fragment' : node.operation;
    claim(keys, `the ${kind} \`${name}\``, () => placeOf(node));
    if (names.method === 'then') {
      const message = 'A method called `then` would make `await` take the client for a promise.';
      diagnostics.push(
        errorAt('graphql/name-clash', message, placeOf(node), 'Rename the operation.'),
      );
    }
  }
  return diagnostics;
}
