import type { OpenapiApiOptions } from '../../config/openapi-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Description } from '../document/description.js';
import type { NamedEndpoint } from './method-names.js';

/** Applies `include` and `exclude`. A pattern that matches nothing is an error. */
export function chooseEndpoints(
  endpoints: readonly NamedEndpoint[],
  api: string,
  options: OpenapiApiOptions,
  description: Description,
): readonly NamedEndpoint[] {
  // Patterns may be meant for operations that an error has hidden.
  const isWhole = description.errors === 0;

  function matching(key: 'include' | 'exclude'): Set<NamedEndpoint> | undefined {
    const given = options[key];
    if (given === undefined) return undefined;
    const matches = [given].flat().flatMap((pattern, index) => {
      const found = endpoints.filter((one) => labelsOf(one).some((text) => fits(text, pattern)));
      if (found.length === 0 && isWhole) {
        const at = { config: ['apis', api, key, ...(typeof given === 'string' ? [] : [index])] };
        const labels = endpoints.flatMap(labelsOf);
        const hint = labels.includes(`tag:${pattern}`)
          ? `Did you mean \`tag:${pattern}\`?`
          : didYouMean(pattern, labels);
        const message = `\`${pattern}\` matches no operation.`;
        description.report(errorAt('openapi/unmatched-pattern', message, at, hint));
      }
      return found;
    });
    return new Set(matches);
  }

  const [included, excluded] = [matching('include'), matching('exclude')];
  return endpoints.filter(
    (endpoint) => included?.has(endpoint) !== false && !excluded?.has(endpoint),
  );
}

function labelsOf({ id, method, verb, path, node }: NamedEndpoint): string[] {
  const tags = node.list('tags').map((tag) => `tag:${tag.spelling}`);
  return [id ?? method, method, path, `${verb} ${path}`, ...tags];
}

/** `*` matches any text, and all else only itself. */
function fits(text: string, pattern: string): boolean {
  const [head = '', ...pieces] = pattern.split('*');
  const tail = pieces.pop();
  if (tail === undefined) return text === head;
  let position = head.length;
  for (const piece of pieces) {
    const start = text.indexOf(piece, position);
    if (start === -1) return false;
    position = start + piece.length;
  }
  return text.startsWith(head) && text.endsWith(tail) && position + tail.length <= text.length;
}
