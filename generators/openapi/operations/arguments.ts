import type * as Ir from '../../ir/openapi.js';
import type { Position } from '../../ir/source.js';
import type { Root } from '../document/open-root.js';
import type { Views } from '../schemas/views.js';
import { viewOfBody } from './choose-bodies.js';
import type { Parameter } from './parameters.js';
import { encodingsOf, type BodyChoice } from './request-bodies.js';

/** Argument groups by location. Every method takes `query` and `headers`, even if empty. */
const GROUPS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' };

/** A method's first parameter. */
export function argumentsOf(
  parameters: readonly Parameter[],
  body: BodyChoice | undefined,
  views: Views,
  at: Position,
): Ir.ObjectSchema {
  const fields: Ir.SchemaField[] = [];
  for (const [location, key] of Object.entries(GROUPS)) {
    const own = parameters
      .filter((one) => one.location.replace('querystring', 'query') === location)
      .map(({ field }) => field);
    if (own.length === 0 && key !== 'query' && key !== 'headers') continue;
    const shape = views.of({ kind: 'object', fields: own }, 'request');
    fields.push({ key, name: key, shape, optional: own.every((field) => field.optional), at });
  }
  if (body !== undefined) fields.push({ ...body.field, shape: viewOfBody(body, views) });
  return { kind: 'object', fields };
}

export function stylesOf(
  parameters: readonly Parameter[],
  body: BodyChoice | undefined,
  root: Root,
): Ir.Route['styles'] {
  const byGroup: [string, BodyChoice['styles']][] = Object.entries(GROUPS).map(
    ([location, key]) => [
      key,
      parameters
        .filter((one) => one.location === location)
        .map((one) => [one.field.key, one.style]),
    ],
  );
  const form = parameters.find(({ location }) => location === 'querystring')?.media;
  if (form !== undefined) byGroup.push(['querystring', encodingsOf(form, 'form', root)]);
  const styled = [...byGroup, ['body', body?.styles ?? []] as const].flatMap(([key, styles]) => {
    const own = styles.filter(([, style]) => Object.keys(style).length > 0);
    return own.length === 0 ? [] : [[key, Object.fromEntries(own)] as const];
  });
  return styled.length === 0 ? undefined : Object.fromEntries(styled);
}
