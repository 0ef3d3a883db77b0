import type { ApiError } from '../transport/api-error.js';
import { decodeError, httpError, isPage, replyText, type Reply } from '../transport/reply.js';
import { markDeclared } from './declared-errors.js';
import { BodyProblem, readJson } from './read-json.js';
import {
  own,
  type BodyFormat,
  type IntegerPlan,
  type OpenapiRoutes,
  type Route,
} from './routes.js';

type Plans = OpenapiRoutes['integers'];

/** The data of a successful answer. Any other answer throws. */
export function readResult(reply: Reply, route: Route, plans: Plans): unknown {
  if (!reply.ok) throw failureOf(reply, route, plans);
  const declared = own(route.responses, `${reply.status}`) ?? own(route.responses, '2XX');
  const format = formatOf(reply, declared ?? standIn(reply, route));
  return decoding(reply, () => {
    if (format === undefined) throw new BodyProblem(`it is ${typeOf(reply) || 'of no type'}`);
    if (isStrayPage(reply, route, format)) throw new BodyProblem('it is an HTML page');
    return readBody(reply, format, route.integers, plans);
  });
}

/** Runs `read`, and turns what it finds wrong with the body into a `decode` error. */
export function decoding<Value>(reply: Reply, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BodyProblem)) throw error;
    throw decodeError(reply, error.message, error.path && { path: error.path });
  }
}

/** The error for a status that is no success; marked as declared only if its body is as declared. */
export function failureOf(reply: Reply, route: Route, plans: Plans): ApiError {
  const status = `${reply.status}`;
  const key = [status, `${status[0]}XX`, 'default'].find((one) => own(route.responses, one));
  const format = key === undefined ? undefined : formatOf(reply, route.responses[key]);
  if (key === undefined || format === undefined) return httpError(reply);
  try {
    // A body that the description leaves out may still help whoever reads the error.
    const error =
      format === 'empty'
        ? httpError(reply)
        : httpError(reply, { body: readBody(reply, format, route.errorIntegers?.[key], plans) });
    return markDeclared(error, route);
  } catch (problem) {
    if (!(problem instanceof BodyProblem)) throw problem;
    return httpError(reply, problem.path && { body: replyText(reply) });
  }
}

/** For a success that is not declared, such as 201 for 200: the declared one that is most like it. */
function standIn(reply: Reply, { responses }: Route): Route['responses'][string] | undefined {
  const successes = Object.entries(responses).flatMap(([status, declared]) =>
    status.startsWith('2') ? [declared] : [],
  );
  const isEmpty = reply.bytes.length === 0;
  return successes.find((declared) => (declared === 'empty') === isEmpty) ?? successes[0];
}

function typeOf({ headers }: Reply): string {
  return (headers.get('content-type') ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

function formatOf(
  reply: Reply,
  declared: Route['responses'][string] | undefined,
): BodyFormat | undefined {
  if (typeof declared !== 'object') return declared;
  const type = typeOf(reply);
  const kin =
    type.endsWith('json') && Object.values(declared).includes('json') ? 'json' : undefined;
  return own(declared, type) ?? kin ?? own(declared, type.replace(/\/.*/, '/*')) ?? declared['*/*'];
}

/** A proxy or a captive portal may answer 200 with a page of its own, which must not pass for data. */
function isStrayPage(reply: Reply, { method, accept = '' }: Route, format: BodyFormat): boolean {
  if (typeOf(reply) !== 'text/html') return false;
  const mayBePage =
    format === 'empty' ? method === 'GET' : /html|(text|\*)\/\*|octet-stream/.test(accept);
  return !mayBePage && isPage(replyText(reply));
}

function readBody(
  reply: Reply,
  format: BodyFormat,
  plan: IntegerPlan | undefined,
  plans: Plans,
): unknown {
  switch (format === 'any' ? guessFormat(reply) : format) {
    case 'empty':
      return undefined;
    case 'json':
      return readJson(replyText(reply), plan, plans);
    case 'binary':
      return new Blob([reply.bytes], { type: reply.headers.get('content-type') ?? '' });
    default:
      return replyText(reply);
  }
}

function guessFormat(reply: Reply): BodyFormat {
  const type = typeOf(reply);
  if (reply.bytes.length === 0) return 'empty';
  if (/[/+]json$/.test(type)) return 'json';
  return /^text\/|[/+]xml$/.test(type) ? 'text' : 'binary';
}
