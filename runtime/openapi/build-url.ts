import { own, type Arguments, type Route } from './routes.js';
import { joinPairs, pairsOf, styled, textOf } from './styles.js';

/** The whole URL of a call. `search` stands in for the query that the arguments give. */
export function buildUrl(base: string, route: Route, args: Arguments, search?: string): string {
  const [root, baseQuery] = splitQuery(base.replace(/#.*/s, ''));
  const [template, fixedQuery] = splitQuery(route.path);
  const values = new Map(
    styled(args.path, route.styles?.['path']).map(([name, value, style]) => [
      name,
      textOf(name, value, style, encodeURIComponent),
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
    if (filled !== segment && /^\.\.?$/.test(filled)) {
      throw refusal(route, `${segment} cannot be "${filled}"`);
    }
    return filled;
  });
  const pairs = styled(args.query, route.styles?.['query']).flatMap(([name, value, style]) =>
    pairsOf(name, value, style, encodeURIComponent),
  );
  const query =
    search?.replace(/^\?/, '') ??
    [baseQuery, fill(fixedQuery), joinPairs(pairs, '&')].filter(Boolean).join('&');
  return root.replace(/\/+$/, '') + segments.join('/') + (query && `?${query}`);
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
