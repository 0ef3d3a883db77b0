import { SharedError } from '../../values/across-copies.js';

/** The browser will store nothing for this page, as in a private window. `':memory:'` still opens. */
export class StorageDeniedError extends SharedError {
  protected static override readonly tenonClass: string = 'StorageDeniedError';
  override readonly name = 'StorageDeniedError';
}

/** Whether a failure to open, or one of its causes, is such a refusal. It may have come from the worker. */
export function isDenial(error: unknown): boolean {
  const { name, cause } = Object(error) as Error;
  return /^(StorageDenied|Security|NotSupported)Error$/.test(name) || (!!cause && isDenial(cause));
}
