import type { CallOptions } from '../transport/options.js';
import { escapeCookie, type Credential, type TransportRequest } from '../transport/request.js';
import { buildUrl } from './build-url.js';
import { own, type Arguments, type OpenapiRoutes, type Route } from './routes.js';
import { joinPairs, pairsOf, styled, textOf, verbatim } from './styles.js';
import { writeBody } from './write-body.js';

export function buildRequest(
  operation: string,
  route: Route,
  args: Arguments,
  { search, idempotencyKey }: CallOptions,
  baseUrl: string,
  schemes: OpenapiRoutes['schemes'],
): TransportRequest {
  const { method, styles, accept = 'application/json' } = route;
  const body = writeBody(route, args.body, idempotencyKey);
  const cookies = styled(args.cookies, styles?.['cookies']).flatMap(([name, value, style]) =>
    pairsOf(name, value, style, style.style === 'cookie' ? escapeCookie : encodeURIComponent),
  );
  const given = styled(args.headers, styles?.['headers']).map(([name, value, style]) => [
    name.toLowerCase(),
    textOf(name, value, style, verbatim),
  ]);
  return {
    operation,
    variables: args,
    method,
    url: buildUrl(baseUrl, route, args, search),
    accept: accept === '*/*' ? undefined : accept,
    headers: {
      'content-type': body?.type,
      ...Object.fromEntries(given),
      // In capitals, so that it is added to a header parameter of this name.
      Cookie: joinPairs(cookies, '; ') || undefined,
      // No other value would name the boundary.
      ...(body?.type.includes('boundary=') && { 'content-type': body.type }),
    },
    body: body?.content,
    repeatable:
      /^(GET|HEAD|OPTIONS|TRACE|QUERY|PUT|DELETE)$/.test(method) ||
      given.some(([name]) => name === 'idempotency-key'),
    takesPages: /html/.test(accept),
    redirects: Object.keys(route.responses)
      .map(Number)
      .filter((status) => status >= 300),
    security: route.security && credentialsOf(route.security, schemes),
  };
}

function credentialsOf(
  security: NonNullable<Route['security']>,
  schemes: OpenapiRoutes['schemes'],
): Credential[][] {
  const declared = security.map((names) => names.flatMap((name) => own(schemes, name) ?? []));
  // Version 2.0 has no bearer scheme, so documents spell one as a key in this header.
  const isTokenHeader = (credential: Credential): boolean =>
    credential.kind === 'apiKey' && /^authorization$/i.test(credential.name);
  const withToken = declared
    .filter((credentials) => credentials.some(isTokenHeader))
    .map((credentials) =>
      credentials.map((one): Credential => (isTokenHeader(one) ? { kind: 'bearer' } : one)),
    );
  return [...declared, ...withToken];
}
