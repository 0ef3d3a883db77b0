import { errorAt, type Diagnostic, type DiagnosticCode } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/did-you-mean.js';
import type { ApiIr, NamedShape, Operation } from '../ir/api.js';
import type { DatabaseIr } from '../ir/database.js';
import type { ConfigPlace, Place } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import { namedType } from '../ir/shapes.js';
import { matching } from './convert/find-path.js';
import { listed } from './convert/link-type.js';
import type { Mismatch } from './convert/mismatch.js';
import type { UserTypes } from './convert/user-types.js';

/** What the front ends gave. */
export interface LinkInputs {
  readonly database: DatabaseIr | undefined;
  readonly apis: readonly ApiIr[];
}

export function inside(place: ConfigPlace, ...keys: readonly (string | number)[]): ConfigPlace {
  return { config: [...place.config, ...keys] };
}

export function keyOf(place: ConfigPlace): ConfigPlace {
  return { ...place, onKey: true };
}

/** Looks up what the config names, and reports what it cannot find. */
export class Linker {
  readonly inputs: LinkInputs;
  readonly userTypes: UserTypes;
  readonly #context: StageContext;
  readonly #reported = new Set<string>();
  /** Set once an error has left something unlinked, after which no output may be written. */
  failed = false;

  constructor(inputs: LinkInputs, userTypes: UserTypes, context: StageContext) {
    this.inputs = inputs;
    this.userTypes = userTypes;
    this.#context = context;
  }

  report(diagnostic: Diagnostic): void {
    const text = JSON.stringify(diagnostic);
    if (!this.#reported.has(text)) this.#context.report(diagnostic);
    this.#reported.add(text);
    this.failed ||= diagnostic.severity === 'error';
  }

  error(
    code: DiagnosticCode,
    message: string,
    at: Place,
    hint?: string,
    related?: Diagnostic['related'],
  ): undefined {
    this.report(errorAt(code, message, at, hint, related));
    return undefined;
  }

  /** Reports a mismatch as "`lead`: reason", and points at each field that is involved. */
  mismatch(
    mismatch: Mismatch,
    lead: string,
    at: Place,
    related: Diagnostic['related'] = [],
  ): undefined {
    const fields = mismatch.fields.map(({ key, at }) => ({ message: `The field \`${key}\`.`, at }));
    const message = `${lead}: ${mismatch.reason}.`;
    return this.error(mismatch.code, message, at, mismatch.hint, [...related, ...fields]);
  }

  /** Gives up on something whose cause has been reported already. */
  skip(): undefined {
    this.failed = true;
    return undefined;
  }

  type(reference: string, at: Place): { api: ApiIr; type: NamedShape } | undefined {
    const { api, name } = this.#split(reference, at) ?? {};
    if (api === undefined || name === undefined) return undefined;
    const type = namedType(api, name);
    if (type !== undefined) return { api, type };
    const message = `The API \`${api.name}\` has no type \`${name}\`.`;
    return this.error(
      'link/unknown-type',
      message,
      at,
      didYouMean(
        name,
        api.types.map((other) => other.name),
      ),
    );
  }

  operation(reference: string, at: Place): { api: ApiIr; operation: Operation } | undefined {
    const { api, name } = this.#split(reference, at) ?? {};
    if (api === undefined || name === undefined) return undefined;
    const operation = operationsByName(api).get(name);
    if (operation !== undefined) return { api, operation };
    if (matching(api.invalidOperations, name, String).length > 0) return this.skip();
    const hint = didYouMean(
      name,
      api.operations.map((other) => other.name),
    );
    return this.error(
      'link/unknown-operation',
      `The API \`${api.name}\` has no operation \`${name}\`.`,
      at,
      hint,
    );
  }

  #split(reference: string, at: Place): { api: ApiIr; name: string } | undefined {
    const { apis } = this.inputs;
    const api = apis.find(({ name }) => reference.startsWith(`${name}.`));
    if (api !== undefined) return { api, name: reference.slice(api.name.length + 1) };
    const names = apis.map(({ name }) => name);
    const [first = '', second] = reference.split('.');
    if (second === undefined) {
      const hint = `Write it as \`${names[0] ?? 'api'}.${reference}\`.`;
      return this.error('link/unknown-api', `\`${reference}\` does not name its API.`, at, hint);
    }
    const known = names.length === 0 ? 'Add it under `apis`.' : `\`apis\` has ${listed(names)}.`;
    return this.error(
      'link/unknown-api',
      `There is no API \`${first}\`.`,
      at,
      didYouMean(first, names) ?? known,
    );
  }
}

const indexes = new WeakMap<ApiIr, ReadonlyMap<string, Operation>>();

/** By name or else by method. Where two have the same, the first has it. */
function operationsByName(api: ApiIr): ReadonlyMap<string, Operation> {
  const by = (key: 'name' | 'method'): [string, Operation][] =>
    api.operations.toReversed().map((operation) => [operation[key], operation]);
  const index = indexes.get(api) ?? new Map([...by('method'), ...by('name')]);
  indexes.set(api, index);
  return index;
}
