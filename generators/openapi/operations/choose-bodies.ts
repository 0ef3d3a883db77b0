import { warningAt } from '../../diagnostics/diagnostic.js';
import type { OtherBody, Schema } from '../../ir/openapi.js';
import type { Description } from '../document/description.js';
import type { Views } from '../schemas/views.js';
import type { NamedEndpoint } from './method-names.js';
import type { BodyChoice } from './request-bodies.js';

/** The body that the arguments' type is made from. Only multipart can carry a file among fields. */
export function chooseBody(
  bodies: readonly BodyChoice[],
  endpoint: NamedEndpoint,
  views: Views,
  description: Description,
): BodyChoice | undefined {
  const body =
    bodies.find(({ format, field }) => format === 'multipart' && views.holdsBinary(field.shape)) ??
    bodies[0];
  if (body === undefined || !/^(GET|HEAD)$/.test(endpoint.verb)) return body;
  const { shape, at } = body.field;
  if (shape.kind !== 'object' || shape.fields.length > 0) {
    const message = `\`fetch\` cannot send a body with ${endpoint.verb}, so \`${endpoint.method}\` takes none.`;
    description.report(warningAt('openapi/unsendable-body', message, at));
  }
  return undefined;
}

export function viewOfBody({ format, field }: BodyChoice, views: Views): Schema {
  return views.of(field.shape, format === 'multipart' ? 'upload' : 'request');
}

/**
 * The media types that a value can be told to be meant for in place of `main`, by what it holds.
 * `shapes` are those of their bodies that `main`'s type does not cover.
 */
export function otherBodies(
  main: BodyChoice,
  bodies: readonly BodyChoice[],
  views: Views,
): { others: OtherBody[]; shapes: Schema[] } {
  const others: OtherBody[] = [];
  const shapes: Schema[] = [];
  const isSame = ({ schema }: BodyChoice): boolean =>
    JSON.stringify(schema) === JSON.stringify(main.schema);
  const taken = new Set(kindsOf(main, views));
  for (const body of bodies) {
    const { format, type, field, styles } = body;
    const [holds] = kindsOf(body, views);
    if (body === main || holds === undefined || taken.has(holds)) continue;
    const isFields = holds === 'object' || holds === 'files';
    // A form says no more than multipart does, and XML with the JSON's schema no more than JSON.
    if (format === 'form' && main.format === 'multipart') continue;
    if (!isFields && format !== 'lines' && body.schema && isSame(body)) continue;
    taken.add(holds);
    // Multipart that is not the main body declares no file, so it has nothing to add to the type.
    const isCovered = holds === 'files' || (isFields && isSame(body));
    const shape = views.resolve(field.shape);
    const isListed = !isCovered && holds === 'object' && shape.kind === 'object' && !shape.rest;
    others.push({
      holds,
      format,
      type,
      ...(isListed && { keys: shape.fields.map(({ key }) => key) }),
      ...(styles.length > 0 && { styles: Object.fromEntries(styles) }),
    });
    if (!isCovered) shapes.push(viewOfBody(body, views));
  }
  return { others, shapes };
}

/** The kinds of value that a body may be, the likeliest first. */
function kindsOf({ format, field }: BodyChoice, views: Views): OtherBody['holds'][] {
  if (format === 'multipart') return ['files'];
  if (format === 'binary') return ['bytes'];
  const shape = views.resolve(field.shape);
  if (shape.kind === 'object') return ['object'];
  if (shape.kind === 'list') return ['list'];
  return shape.kind === 'union' || shape.kind === 'unknown' ? ['object', 'list', 'text'] : ['text'];
}
