import { ApiError } from './api-error.js';
import type { ApiRequest, Interceptor } from './options.js';
import { isBlob } from '../values/blobs.js';

const SECRET_NAME =
  /passw|passphrase|passcode|^pass$|pwd|secret|token|credential|authoriz|cookie|session|signature|jwt|bearer|^(auth|key|otp|pin|cvv|cvc)$|(api|access|private|auth).?key/i;
const HIDDEN = '[hidden]';

/** How `loggingInterceptor` writes. */
export interface LoggingOptions {
  /** Takes each line. @defaultValue `console.log` */
  readonly log?: (line: string) => void;
  /** More names of variables to hide, at any depth. */
  readonly hide?: readonly string[];
}

/**
 * Logs each attempt's operation, variables, outcome and time. It prints no header, URL or answer,
 * and hides variables that are named like a secret or hold the request's own credentials.
 */
export function loggingInterceptor(options: LoggingOptions = {}): Interceptor {
  const { log = console.log, hide = [] } = options;
  return async (request, next) => {
    const start = performance.now();
    let outcome: string | number = 'failed';
    try {
      const response = await next(request);
      outcome = response.status;
      return response;
    } catch (error) {
      if (error instanceof ApiError) outcome = error.kind;
      throw error;
    } finally {
      const ms = Math.round(performance.now() - start);
      log(`${request.operation} ${describeVariables(request, hide)} ${outcome} in ${ms} ms`);
    }
  };
}

function describeVariables({ variables, headers }: ApiRequest, hide: readonly string[]): string {
  const secrets = [...headers]
    .filter(([name]) => SECRET_NAME.test(name))
    .map(([, value]) => value.replace(/^(Bearer|Basic) /i, ''));
  return JSON.stringify(variables ?? {}, (key, value: unknown) => {
    if (SECRET_NAME.test(key) || hide.includes(key)) return HIDDEN;
    if (typeof value === 'string' && secrets.includes(value)) return HIDDEN;
    if (typeof value === 'bigint') return String(value);
    if (isBlob(value)) return `[${value.size} bytes]`;
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
      return `[${value.byteLength} bytes]`;
    }
    return value;
  });
}
