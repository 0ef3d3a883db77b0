import type { Session } from '../../database/session.js';
import { KeyValueScope } from '../storage/values.js';
import { watchValue } from '../storage/watch-value.js';

/** Settings that are kept in the database, and outlast a sign-out. */
export interface Preferences<All> {
  /** What each is until it is set. */
  readonly defaults: All;
  get<Name extends keyof All>(name: Name): Promise<All[Name]>;
  set<Name extends keyof All>(name: Name, value: All[Name]): Promise<void>;
  /** Goes back to the default, and follows it if a later version changes it. */
  reset(name: keyof All): Promise<void>;
  /** Tells the value now and whenever it changes. Returns the function that stops it. */
  watch<Name extends keyof All>(
    name: Name,
    listener: (value: All[Name]) => void,
    onError?: (error: Error) => void,
  ): () => void;
}

type Named = Readonly<Record<string, unknown>>;

/** Whether a value has the type that is generated from a default. */
function fits(value: unknown, fallback: unknown): boolean {
  if (fallback === null) return value === null || typeof value === 'string';
  if (Array.isArray(fallback)) {
    const kinds: unknown[] = fallback.length > 0 ? fallback : [''];
    return Array.isArray(value) && value.every((item) => kinds.some((kind) => fits(item, kind)));
  }
  if (typeof fallback !== 'object')
    return (
      typeof value === typeof fallback && (typeof value !== 'number' || Number.isFinite(value))
    );
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
  const fields = Object.entries(fallback);
  return fields.length === 0
    ? fits(Object.values(value), [])
    : fields.every(([key, field]) => fits((value as Named)[key], field));
}

export function createPreferences(session: Session, defaults: Named): Preferences<Named> {
  const stored = new KeyValueScope<unknown>('preferences', '_tenon_preferences');
  const known = (name: string): string => {
    if (Object.hasOwn(defaults, name)) return name;
    throw new TypeError(`There is no preference \`${name}\`.`);
  };
  // What an earlier version stored under another type gives way to the default.
  const get = async (name: string): Promise<unknown> => {
    const value = await stored.get(session, known(name));
    return fits(value, defaults[name]) ? value : defaults[name];
  };
  return {
    defaults,
    get,
    async set(name, value) {
      if (!fits(value, defaults[known(name)]))
        throw new TypeError(`The preference \`${name}\` must have the type of its default.`);
      await stored.set(session, [[name, value]]);
    },
    reset: async (name) => stored.delete(session, [known(name)]),
    watch: (name, listener, onError) => (
      known(name),
      watchValue(session, [stored.topic], () => get(name), listener, onError)
    ),
  };
}
