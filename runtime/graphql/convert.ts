import type { Adapter } from '../values/adapter.js';

/**
 * For generated code: where in a value the scalars are that need converting. It mirrors the value:
 * an object of keys, `[item]` for a list, and an adapter for a scalar. A function defers it.
 */
export type Conversions =
  | Adapter<unknown, unknown>
  | readonly [Conversions]
  | (() => Conversions)
  | { readonly [key: string]: Conversions };

export type Path = readonly (string | number)[];

/** What is done at each scalar. The path is reused, so copy it to keep it. */
export type ScalarStep = (
  adapter: Adapter<unknown, unknown>,
  value: unknown,
  path: Path,
) => unknown;

/**
 * A copy of the value with its scalars converted. Absent keys stay absent, and nulls stay null.
 * With `defersErrors`, a field that cannot be converted throws when it is read, and not before.
 */
export function convert(
  root: unknown,
  conversions: Conversions | undefined,
  step: ScalarStep,
  fail: (path: Path, cause: unknown) => Error,
  defersErrors = false,
): unknown {
  const path: (string | number)[] = [];

  function at(key: string | number, value: unknown, plan: Conversions): unknown {
    path.push(key);
    const converted = walk(value, plan);
    path.pop();
    return converted;
  }

  function walk(value: unknown, plan: Conversions): unknown {
    if (value == null) return value;
    if (isAdapter(plan)) return step(plan, value, path);
    if (typeof plan === 'function') return walk(value, plan());
    if (isList(plan)) {
      if (!Array.isArray(value)) throw new TypeError('expected a list');
      return value.map((item, index) => at(index, item, plan[0]));
    }
    if (typeof value !== 'object' || Array.isArray(value))
      throw new TypeError('expected an object');
    const copy: Record<string, unknown> = { ...value };
    for (const [key, inner] of Object.entries(plan)) {
      if (Object.hasOwn(copy, key)) convertField(copy, key, inner);
    }
    return copy;
  }

  function convertField(owner: Record<string, unknown>, key: string, plan: Conversions): void {
    const { length } = path;
    try {
      // Assigning to an own `__proto__` is safe: it hides the setter.
      owner[key] = at(key, owner[key], plan);
    } catch (cause) {
      if (!defersErrors) throw cause;
      const error = fail(path, cause);
      path.length = length;
      Object.defineProperty(owner, key, {
        get() {
          throw error;
        },
      });
    }
  }

  try {
    return conversions === undefined ? root : walk(root, conversions);
  } catch (cause) {
    throw fail(path, cause);
  }
}

function isAdapter(plan: object): plan is Adapter<unknown, unknown> {
  const { decode, encode } = plan as Record<string, unknown>;
  return typeof decode === 'function' && typeof encode === 'function';
}

function isList(plan: object): plan is readonly [Conversions] {
  return Array.isArray(plan);
}
