import type { Driver } from './driver.js';

/** A SQL function on values as the database holds them. */
export type StoredFunction = (values: readonly unknown[]) => unknown;

/**
 * Wraps the app's function, if it gave one, in the conversions of its arguments and result.
 * NULL at one of the `required` positions gives NULL, as with SQL's own functions.
 */
export function defineFunction<Body, Result>(
  body: Body | undefined,
  required: readonly number[],
  apply: (body: Body, values: readonly unknown[]) => Result,
  encode: (result: Result) => unknown = (result) => result,
): StoredFunction | undefined {
  if (body === undefined) return undefined;
  return (values) =>
    required.some((at) => values[at] === null) ? null : encode(apply(body, values));
}

export async function registerFunction(
  driver: Driver,
  name: string,
  body: StoredFunction,
): Promise<void> {
  if (!driver.defineFunction) {
    throw new TypeError(
      `This driver cannot define the SQL function "${name}". Define it on the connection itself, and leave it out of \`functions\`.`,
    );
  }
  await driver.defineFunction({
    name,
    deterministic: true,
    call(...values) {
      const result = body(values);
      return typeof result === 'boolean' ? Number(result) : result;
    },
  });
}
