import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';

const VERBS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

/** An operation as the document has it. */
export interface Endpoint {
  /** In capitals. */
  readonly verb: string;
  readonly path: string;
  readonly id: string | undefined;
  readonly node: Node;
  readonly pathItem: Node;
}

/** Every operation under `paths`, in the document's order. Webhooks and callbacks are not calls. */
export function listEndpoints({ node: root, description }: Root): Endpoint[] {
  const misspelt = root.entries.find(({ key }) => /^(Paths?|path|pahts)$/.test(key));
  if (root.get('paths') === undefined && misspelt !== undefined) {
    description.invalid(misspelt, 'The document has no `paths`.', 'Did you mean `paths`?');
  } else if (!(root.get('paths') ?? root.get('components') ?? root.get('webhooks'))) {
    description.invalid(root, 'The document has no `paths`.', 'Is the file cut off?');
  }
  return description.entriesOf(description.follow(root.get('paths'))).flatMap((entry) => {
    if (entry.key.startsWith('x-')) return [];
    if (!entry.key.startsWith('/')) {
      const message = `The path \`${entry.key}\` must start with \`/\`.`;
      description.invalid(entry, message, `Write \`/${entry.key}\`.`);
      return [];
    }
    const pathItem = description.follow(entry);
    if (pathItem === undefined) return [];
    const siblings = pathItem === entry ? [] : entry.entries;
    const inherited = description
      .entriesOf(pathItem)
      .filter(({ key }) => !siblings.some((own) => own.key === key));
    const entries = [...inherited, ...siblings];
    const further = description.entriesOf(
      entries.find(({ key }) => key === 'additionalOperations'),
    );
    return [...entries, ...further].flatMap((operation) => {
      const isFurther = further.includes(operation);
      if (isFurther && !/^[\w!#$%&'*+.^`|~-]+$/.test(operation.key)) {
        description.invalid(
          operation,
          `\`${operation.key}\` cannot be the name of an HTTP method.`,
        );
        return [];
      }
      if (!isFurther && !VERBS.includes(operation.key)) {
        const hint = operation.get('responses') && didYouMean(operation.key, VERBS);
        const message = `\`${operation.key}\` is not a method that a path can have.`;
        if (hint !== undefined) description.invalid(operation, message, hint);
        return [];
      }
      const node = description.follow(operation);
      if (node === undefined) return [];
      if (!node.isMapping) {
        description.invalid(node, 'An operation must be a mapping.');
        return [];
      }
      const id = node.text('operationId') || undefined;
      const verb = isFurther ? operation.key : operation.key.toUpperCase();
      return [{ verb, path: entry.key, id, node, pathItem }];
    });
  });
}
