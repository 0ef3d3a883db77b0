import type { Session } from '../../../database/session.js';
import { isPlainObject } from '../../../values/copy-arguments.js';
import { messageOf } from '../../../values/thrown.js';
import type { Store } from '../../cache/store.js';
import { unpack } from '../../cache/unpack.js';
import { RepositoryError } from '../../repository-error.js';
import { hash } from '../../storage/hash.js';
import { milestone } from '../../storage/milestones.js';
import type { ArgumentNames, WriteSpec } from '../../writes/write-spec.js';
import type { Origin, OutboxRecord } from '../records.js';

/** The queued writes that this release of the app has, and how those of other releases fit them. */
export class Release {
  /** The same for two builds whose queued writes are the same. */
  readonly id: string;
  readonly #store: Store;
  readonly #specs: readonly WriteSpec[];
  readonly #openedAt = Date.now();

  constructor(store: Store, specs: readonly WriteSpec[]) {
    const about = specs.map(({ name, api, method, endpoint, accepts }) => [
      name,
      api,
      method,
      endpoint,
      accepts,
    ]);
    this.id = hash([JSON.stringify(about)]).toString(36);
    this.#store = store;
    this.#specs = specs;
  }

  originOf({ api, method, endpoint, accepts }: WriteSpec, args: unknown): Origin {
    return {
      release: this.id,
      api,
      method,
      endpoint,
      undeclared: undeclared(args, accepts).map(({ path }) => path),
    };
  }

  /** The entry that sends what this write was meant for, whatever it is called now. */
  specOf({ name, origin }: Pick<OutboxRecord, 'name' | 'origin'>): WriteSpec | undefined {
    const named = this.#specs.find((spec) => spec.name === name);
    if (origin === undefined || origin.release === this.id) return named;
    const own = this.#specs.filter(({ api }) => api === origin.api);
    const isSame = ({ method, endpoint }: WriteSpec): boolean =>
      method === origin.method || (endpoint !== undefined && endpoint === origin.endpoint);
    if (named && isSame(named)) return named;
    return own.find(({ method }) => method === origin.method) ?? sole(own.filter(isSame));
  }

  /** The arguments as the caller gave them. Throws if an adapter no longer reads them. */
  argumentsOf(record: Pick<OutboxRecord, 'name' | 'origin' | 'args'>): unknown {
    const options = { tables: this.#store.tables, rows: new Map() };
    return unpack(this.specOf(record)?.arguments, { value: record.args, keys: {} }, options);
  }

  /** Why this release cannot send the write as it was meant, if it cannot. */
  objection(record: OutboxRecord): RepositoryError | undefined {
    const { name, origin } = record;
    const spec = this.specOf(record);
    const error = (cause: string): RepositoryError =>
      new RepositoryError('unsendable', `This version of the app ${cause}.`);
    if (spec === undefined) return error(`has no offline write \`${name}\` as it was queued`);
    if (origin?.release === this.id) return undefined;
    let args: unknown;
    try {
      args = this.argumentsOf(record);
    } catch (cause) {
      return error(`cannot read the arguments of \`${name}\`: ${messageOf(cause)}`);
    }
    // Format 1 did not note which were surplus from the start, so there only a likely rename counts.
    const lost = undeclared(args, spec.accepts).filter(({ path, hasVacancy }) =>
      origin ? !origin.undeclared.includes(path) : hasVacancy && !path.startsWith('body.'),
    );
    const paths = [...new Set(lost.map(({ path }) => `\`${path}\``))].join(', ');
    return paths
      ? error(`would send \`${name}\` without ${paths}, which it no longer takes`)
      : undefined;
  }

  /** Whether another release, which has what this one lacks, may yet come to send the write. */
  async isAnothers(session: Session, record: OutboxRecord, patienceMs: number): Promise<boolean> {
    const { origin, createdAt, triedAt = createdAt } = record;
    if (origin?.release === this.id) return false;
    const numberOf = (id = ''): Promise<number> => milestone(session, `release ${id}`);
    const isNewer = (await numberOf(origin?.release)) > (await numberOf(this.id));
    const wasOpenBeside = createdAt > this.#openedAt;
    return (
      (isNewer && wasOpenBeside) ||
      ((isNewer || wasOpenBeside) && Date.now() - triedAt < patienceMs)
    );
  }
}

function sole<Item>(items: readonly Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** The arguments that have no place in the operation. With `hasVacancy`, a place beside one is empty. */
function undeclared(
  value: unknown,
  names: ArgumentNames = true,
  prefix = '',
): { path: string; hasVacancy: boolean }[] {
  if (Array.isArray(value)) return value.flatMap((item) => undeclared(item, names, prefix));
  if (names === true || !isPlainObject(value)) return [];
  const hasVacancy = Object.keys(names).some((key) => value[key] === undefined);
  return Object.entries(value).flatMap(([key, item]) => {
    if (Object.hasOwn(names, key)) return undeclared(item, names[key], `${prefix}${key}.`);
    // An empty group of parameters carries nothing that could be lost.
    const isEmpty = item === undefined || (isPlainObject(item) && Object.keys(item).length === 0);
    return isEmpty ? [] : { path: prefix + key, hasVacancy };
  });
}
