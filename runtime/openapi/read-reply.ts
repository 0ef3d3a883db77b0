import type { ApiError } from '../transport/api-error.js';
import { decodeError, httpError, isPage, replyText, type Reply } from '../transport/reply.js';
import { markDeclared } from './declared-errors.js';
import { isText, readBody, sentFormat, toBlob, typeOf } from './read-body.js';
import { BodyProblem, readJsonOrText } from './read-json.js';
import { own, type BodyFormat, type OpenapiRoutes, type Route } from './routes.js';

type Plans = OpenapiRoutes['integers'];

/** The data of a successful answer. Any other answer throws. */
export function readResult(reply: Reply, route: Route, plans: Plans): unknown {
  if (!reply.ok) throw failureOf(reply, route, plans);
  const format = successFormat(reply, route);
  return decoding(reply, () => {
    if (format === undefined) throw new BodyProblem(`it is ${typeOf(reply) || 'of no type'}`);
    if (isStrayPage(reply, route, format)) throw new BodyProblem('it is an HTML page');
    if (isWildBytes(reply, route, format)) return toBlob(reply);
    const data = readBody(reply, format, route.integers, plans);
    // Beside a described body, GitHub's `{}` under 202 means that there is none yet.
    const isBlank = format === 'empty' && /^\s*(\{\s*\}|null)\s*$/.test(replyText(reply));
    return isBlank && successesOf(route).some((one) => one !== 'empty') ? undefined : data;
  });
}

/** How a success is read. `empty` means that the description has no body for it. */
export function successFormat(reply: Reply, route: Route): BodyFormat | undefined {
  const declared = own(route.responses, `${reply.status}`) ?? own(route.responses, '2XX');
  return formatOf(reply, declared ?? standIn(reply, route));
}

/** springdoc declares a download under a wildcard, with the schema of whatever Java class holds it. */
function isWildBytes(reply: Reply, { accept = '' }: Route, format: BodyFormat): boolean {
  if (!accept.includes('*/*') || (format !== 'json' && format !== 'text')) return false;
  if (typeOf(reply) === '' || sentFormat(reply) !== 'binary') return false;
  return !isText(reply) || (format === 'json' && !/^\s*[[{]/.test(replyText(reply)));
}

/** Runs `read`, and turns what it finds wrong with the body into a `decode` error. */
export function decoding<Value>(reply: Reply, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BodyProblem)) throw error;
    const bytes = !isText(reply) && { body: toBlob(reply) };
    throw decodeError(reply, error.message, { ...bytes, ...(error.path && { path: error.path }) });
  }
}

/** The error for a status that is no success; marked as declared only if its body is as declared. */
export function failureOf(reply: Reply, route: Route, plans: Plans): ApiError {
  const status = `${reply.status}`;
  const key = [status, `${status[0]}XX`, 'default'].find((one) => own(route.responses, one));
  const format = key === undefined ? undefined : formatOf(reply, route.responses[key]);
  if (key === undefined || format === undefined) return undescribedFailure(reply);
  try {
    // A body that the description leaves out may still help whoever reads the error.
    const error =
      format === 'empty'
        ? undescribedFailure(reply)
        : httpError(reply, { body: readBody(reply, format, route.errorIntegers?.[key], plans) });
    return markDeclared(error, route);
  } catch (problem) {
    if (!(problem instanceof BodyProblem)) throw problem;
    return httpError(reply, problem.path && { body: replyText(reply) });
  }
}

/** Keeps every digit and every byte of a body that has no type. */
function undescribedFailure(reply: Reply): ApiError {
  if (reply.bytes.length === 0) return httpError(reply);
  const body = readJsonOrText(replyText(reply), 'any', undefined);
  // A proxy's page must stay text, to be told from the API's own answer.
  const saysText = typeOf(reply).startsWith('text/') || isPage(body);
  const isBytes = typeof body === 'string' && !saysText && !isText(reply);
  return httpError(reply, { body: isBytes ? toBlob(reply) : body });
}

/** For a success that is not declared, such as 201 for 200: the declared one that is most like it. */
function standIn(reply: Reply, route: Route): Route['responses'][string] | undefined {
  const successes = successesOf(route);
  const sent = sentFormat(reply);
  return (
    successes.find((declared) => formatOf(reply, declared)?.startsWith(sent)) ??
    successes.find((declared) => (declared === 'empty') === (sent === 'empty')) ??
    successes[0]
  );
}

function successesOf({ responses }: Route): Route['responses'][string][] {
  return Object.entries(responses).flatMap(([status, declared]) =>
    status.startsWith('2') ? [declared] : [],
  );
}

function formatOf(
  reply: Reply,
  declared: Route['responses'][string] | undefined,
): BodyFormat | undefined {
  if (typeof declared !== 'object') return declared;
  const type = typeOf(reply);
  const sent = sentFormat(reply);
  const formats = Object.values(declared);
  const kin = formats.find((format) => format.startsWith(sent));
  return (
    own(declared, type) ??
    (sent === 'json' ? kin : undefined) ??
    own(declared, type.replace(/\/.*/, '/*')) ??
    declared['*/*'] ??
    kin ??
    formats.find((format) => format === 'json-string' || format === 'json-any')
  );
}

/** A proxy or a captive portal may answer 200 with a page of its own, which must not pass for data. */
function isStrayPage(reply: Reply, { method, accept = '' }: Route, format: BodyFormat): boolean {
  if (typeOf(reply) !== 'text/html') return false;
  const mayBePage =
    format === 'empty' ? method === 'GET' : /html|(text|\*)\/\*|octet-stream/.test(accept);
  return !mayBePage && isPage(replyText(reply));
}
