import type { QueryDefinition } from './define-query.js';
import type { Awaitable, Driver } from './driver.js';
import type { Session, TransactionSettings } from './session.js';
import type { Schema } from './schema.js';

/** Each SQL file's statements, by the file's key. */
export type QueryFiles = Readonly<
  Record<string, Readonly<Record<string, QueryDefinition<unknown>>>>
>;

/** The methods of one SQL file. */
export type Queries<File> = {
  readonly [Name in keyof File]: File[Name] extends QueryDefinition<infer Method> ? Method : never;
};

/** What both `db` and `tx` can do. */
export interface Transactional<Transaction> {
  /**
   * Commits when `work` resolves, and rolls back when it throws. Other calls wait until it ends.
   * Inside another transaction, a failure undoes only its own part.
   */
  transaction<Result>(
    work: (tx: Transaction) => Awaitable<Result>,
    settings?: TransactionSettings,
  ): Promise<Result>;
}

interface Binding {
  readonly session: Session;
  readonly files: QueryFiles;
  readonly driver: Driver;
  readonly affects?: Schema['affects'];
}

/** Registered, so that another copy of the runtime takes this one's `db`. */
const BINDING: unique symbol = Symbol.for('tenon.binding');

interface Bound {
  /** With the parts built so far. A function, since a reactive proxy, as Vue's, wraps any object. */
  readonly [BINDING]: () => Binding & { readonly parts: unknown[] };
}

/** Objects that share their getters share a shape, which keeps `tx.someQueries` quick. */
const gettersOf = /* @__PURE__ */ new WeakMap<QueryFiles, PropertyDescriptorMap>();

/** Makes a `db` or a `tx`. Its parts are built on first use, so a transaction costs little. */
export function bindQueries(binding: Binding): object {
  const { session, files, driver, affects } = binding;
  const bound = {
    transaction: (work: (tx: object) => unknown, settings?: TransactionSettings) =>
      session.transaction(
        (inside) => work(bindQueries({ ...binding, session: inside })),
        settings && { ...settings, refusesWrites: settings.readOnly },
      ),
  };
  let getters = gettersOf.get(files);
  if (!getters) gettersOf.set(files, (getters = partGetters(files)));
  const state = { session, files, driver, affects, parts: [] };
  Object.defineProperty(bound, BINDING, { value: () => state });
  return Object.defineProperties(bound, getters);
}

function partGetters(files: QueryFiles): PropertyDescriptorMap {
  const getters: PropertyDescriptorMap = { kysely: lazyPart(0, false, buildKysely) };
  Object.entries(files).forEach(([key, file], index) => {
    getters[key] = lazyPart(index + 1, true, ({ session }) =>
      Object.fromEntries(
        Object.entries(file).map(([name, define]) => [name, define(session, `${key}.${name}`)]),
      ),
    );
  });
  return getters;
}

function lazyPart(
  index: number,
  enumerable: boolean,
  build: (binding: Binding) => unknown,
): PropertyDescriptor {
  return {
    configurable: true,
    enumerable,
    get(this: Bound) {
      const binding = this[BINDING]();
      return (binding.parts[index] ??= build(binding));
    },
  };
}

function buildKysely({ driver, session }: Binding): unknown {
  if (driver.kysely) return driver.kysely(session);
  throw new Error(
    "This driver leaves Kysely out, to keep bundles small. To use `db.kysely`, open the database with `withKysely(driver)` from 'tenon-codegen/kysely'.",
  );
}

/** The session behind a `db` or a `tx`. */
export function sessionOf(bound: object): Session {
  return bindingOf(bound).session;
}

/** The queries of `db`, run in `session`. */
export function queriesOn<Db extends object>(db: Db, session: Session): Omit<Db, 'close'> {
  return bindQueries({ ...bindingOf(db), session }) as Db;
}

export function bindingOf(bound: object): Binding {
  const binding = (bound as Partial<Bound> | undefined)?.[BINDING]?.();
  if (!binding) throw new TypeError('Expected a database that `openDatabase` returned.');
  return binding;
}
