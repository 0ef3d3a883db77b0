import { posix } from 'node:path';
import type { GraphqlApiOptions } from '../../config/graphql-config.js';
import type { Options } from '../../config/tenon-config.js';
import { DEFAULT_DOCUMENTS } from '../../graphql/index.js';
import { caseless, pascalCase, words } from '../../ir/names.js';
import { matchingPaths } from '../../pipeline/files/find-files.js';
import { appended } from '../edit/draft.js';
import { printFragment, printOperation } from '../layer/graphql-documents.js';
import type { Entity } from '../resources/entities.js';
import type { GraphqlSource } from '../resources/graphql-resources.js';
import type { Route } from '../resources/resource.js';
import type { EntityRecord } from './record.js';
import type { Workspace } from './workspace.js';

type Fragment = NonNullable<EntityRecord['fragment']>;

/** Drafts a GraphQL API's fragments and operations, in a file for each entity. */
export class OperationFiles {
  /** The API's `documents`, if they must change for the new files to be read. */
  documents: readonly string[] | undefined;
  readonly #source: GraphqlSource;
  readonly #workspace: Workspace;
  readonly #folder: string;
  readonly #taken: Set<string>;
  readonly #newPatterns: readonly string[] | undefined;

  constructor(
    source: GraphqlSource,
    own: GraphqlApiOptions,
    { apis }: Options,
    workspace: Workspace,
  ) {
    [this.#source, this.#workspace] = [source, workspace];
    const { name } = source.api;
    const patterns = own.documents ?? DEFAULT_DOCUMENTS;
    const others = apis.flatMap(({ name: other, options }) =>
      other !== name && options && 'graphql' in options
        ? [options.documents ?? DEFAULT_DOCUMENTS, options.graphql]
        : [],
    );
    const reads = (globs: readonly string[], folder: string): boolean =>
      matchingPaths(workspace.root, [`${folder}/new.graphql`], globs).length > 0;
    const isFree = (folder: string): boolean =>
      ![...others, own.graphql].some((globs) => reads(globs, folder));
    const isKnown = apis.some((api) => api.name === name);
    const found = isKnown ? workspace.inputs.find(patterns) : [];
    const beside = isKnown
      ? [...patterns.map((glob) => glob.replace(/[*{[?].*/s, '_')), ...found].map((path) =>
          posix.dirname(path),
        )
      : [];
    const usable = beside.find((folder) => reads(patterns, folder) && isFree(folder));
    this.#folder =
      usable ?? [`queries/${name}`, `operations/${name}`].find(isFree) ?? `tenon/${name}`;
    this.#newPatterns = usable
      ? undefined
      : [...(found.length > 0 ? patterns : []), `${this.#folder}/*.graphql`];
    const fragments = found.flatMap((path) => [
      ...(workspace.inputs.file(path).shownText ?? '').matchAll(/\bfragment\s+(\w+)\s+on\b/g),
    ]);
    const { operations, invalidOperations } = source.api;
    this.#taken = new Set(
      [
        ...operations.map((one) => one.name),
        ...invalidOperations,
        ...fragments.map(([, one = '']) => one),
      ].map(caseless),
    );
  }

  addFragment({ type, name: model }: Entity): Fragment {
    const name = this.#freeName([`${model}Fields`, `${model}Row`], 'Fragment');
    const path = posix.join(this.#folder, `${words(model).join('-').toLowerCase()}.graphql`);
    this.#append(path, printFragment(name, type, this.#source.schema));
    this.documents = this.#newPatterns;
    return { name, path };
  }

  /** Gives the operation's name. */
  addOperation(route: Route, { type }: Entity, fragment: Fragment): string {
    const verb = route.role === 'list' ? 'List' : route.role === 'byId' ? 'Get' : '';
    const own = pascalCase(route.operation);
    const hasVerb = /^(Get|List|Find|Fetch|All)[A-Z]/.test(own);
    const name = this.#freeName(
      [hasVerb ? own : verb + own, `${own}Entry`],
      verb ? 'Query' : 'Mutation',
    );
    this.#append(
      fragment.path,
      printOperation(name, route, { type, fragment: fragment.name }, this.#source.schema),
    );
    return name;
  }

  /** A name whose generated type, which has this suffix, is no type of the schema either. */
  #freeName(wanted: readonly string[], suffix: string): string {
    const isFree = (name: string): boolean =>
      !this.#taken.has(caseless(name)) && !this.#source.schema.getType(name + suffix);
    const name = wanted.find(isFree) ?? `${wanted[0]}${this.#taken.size}`;
    this.#taken.add(caseless(name));
    return name;
  }

  #append(path: string, definition: string): void {
    this.#workspace.write(path, appended(this.#workspace.read(path) ?? '', `${definition}\n`));
  }
}
