import { sameValue } from '../values/same-value.js';
import { pause } from '../values/pause.js';

const PATIENCE_MS = 10_000;

function show(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'bigint' ? `${item}n` : item,
  );
}

export function expectEqual(actual: unknown, expected: unknown): void {
  if (sameValue(actual, expected)) return;
  throw new Error(`Expected ${show(expected)}, but got ${show(actual)}.`);
}

/** Expects a rejection with an error that has these properties. */
export async function expectFailure(
  call: Promise<unknown>,
  expected: Record<string, unknown>,
): Promise<void> {
  const error = await call.then(
    () => Promise.reject(new Error(`Expected a failure with ${show(expected)}, but got none.`)),
    (reason: Record<string, unknown>) => reason,
  );
  if (Object.entries(expected).every(([key, value]) => error[key] === value)) return;
  throw new Error(`Expected a failure with ${show(expected)}, but got ${String(error)}`, {
    cause: error,
  });
}

/** Long enough for something that should not happen to show. */
export function linger(): Promise<void> {
  return pause(50);
}

export async function expectSoon(read: () => unknown, expected: unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  while (!sameValue(await read(), expected) && Date.now() < deadline) await pause(5);
  expectEqual(await read(), expected);
}

/** A promise that is resolved from outside. */
export function gate(): { readonly opened: Promise<void>; open(): void } {
  let open = (): void => undefined;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { opened, open };
}
