import type { ApiError } from '../transport/api-error.js';
import type { Route } from './routes.js';

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type ToNumber<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** Every status whose first digit is `Class`, less those that are declared by themselves. */
export type StatusIn<Class extends number, Except = never> = Exclude<
  ToNumber<`${Class}${Digit}${Digit}`>,
  Except
>;

/** An `http` failure that the API's description declares. */
export type HttpError<Status extends number, Body> = ApiError & {
  readonly kind: 'http';
  readonly status: Status;
  readonly body: Body;
};

const declaredBy = new WeakMap<object, Route>();

export function markDeclared(error: ApiError, route: Route): ApiError {
  declaredBy.set(error, route);
  return error;
}

/** Whether this operation threw the error, with a status and a kind of body that it declares. */
export function isDeclaredError(error: unknown, route: Route): boolean {
  const thrower = typeof error === 'object' && error !== null && declaredBy.get(error);
  return thrower === route || (route.stream !== undefined && thrower === route.stream);
}
