import { own, type Arguments, type Route, type Values } from './routes.js';
import { joinPairs, pairsOf, spell, styled, textOf } from './styles.js';
import { writeForm } from './write-body.js';
import { writeJson } from '../values/write-json.js';

/** The whole URL of a call. `search` stands in for the query that the arguments give. */
export function buildUrl(base: string, route: Route, args: Arguments, search?: string): string {
  const [root, baseQuery] = splitQuery(base.replace(/#.*/s, ''));
  const [template, fixedQuery] = splitQuery(route.path);
  const values = new Map(
    styled(args.path, route.styles?.['path']).map(([name, value, style]) => [
      name,
      textOf(name, value, style, route.spans?.includes(name) ? escapeSegments : encodeURIComponent),
    ]),
  );
  const fill = (text: string): string =>
    text.replace(/\{([^{}]+)\}/g, (_placeholder, name: string) => {
      const filling = values.get(name);
      if (!filling) throw refusal(route, `\`${name}\` is missing or empty`);
      if (isRounded(own(args.path, name))) throw refusal(route, `\`${name}\` is past 2^53`);
      return filling;
    });
  const segments = template.split('/').map((segment) => {
    const filled = fill(segment);
    // URLs resolve these however they are escaped, so the call would reach another resource.
    if (filled !== segment && /(^|\/)\.\.?(\/|$)/.test(filled)) {
      throw refusal(route, `${segment} cannot be "${filled}"`);
    }
    return filled;
  });
  // Under an empty base, a path that starts with two slashes would name another host.
  const path = segments.join('/').replace(template.startsWith('/{') ? /^\/+/ : /^\//, '/');
  const query =
    search?.replace(/^\?/, '') ??
    [baseQuery, fill(fixedQuery), queryOf(route, args.query)].filter(Boolean).join('&');
  return root.replace(/\/+$/, '') + path + (query && `?${query}`);
}

function escapeSegments(text: string): string {
  return text.split('/').map(encodeURIComponent).join('/');
}

function queryOf({ queryString, styles }: Route, values: Values | undefined): string {
  if (queryString === undefined) {
    const pairs = styled(values, styles?.['query']).flatMap(([name, value, style]) =>
      pairsOf(name, value, style, encodeURIComponent),
    );
    return joinPairs(pairs, '&');
  }
  const whole = own(values, queryString.name);
  if (whole === undefined) return '';
  if (queryString.format === 'form') return writeForm(whole as Values, styles?.['querystring']);
  return encodeURIComponent(queryString.format === 'json' ? writeJson(whole) : spell(whole));
}

function splitQuery(url: string): [path: string, query: string] {
  const mark = url.indexOf('?');
  return mark === -1 ? [url, ''] : [url.slice(0, mark), url.slice(mark + 1)];
}

/** Such a number has lost digits already, and would name another resource. */
function isRounded(value: unknown): boolean {
  return Number.isInteger(value) && !Number.isSafeInteger(value);
}

function refusal({ method, path }: Route, cause: string): TypeError {
  return new TypeError(`${method} ${path} was not sent: the path value ${cause}.`);
}
