import { warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { compareText } from '../../ir/names.js';
import type { Route, SecurityScheme } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';
import type { Endpoint } from './endpoints.js';

const TYPES = ['http', 'apiKey', 'oauth2', 'openIdConnect', 'mutualTLS', 'basic'];

/** Reads which credentials each operation takes. */
export class Security {
  readonly #root: Root;
  readonly #declared: ReadonlyMap<string, Node>;
  readonly #used = new Map<string, SecurityScheme | undefined>();
  /** A document that asks for nothing anywhere has left it out, rather than being public. */
  readonly #isSilent: boolean;

  constructor(root: Root, endpoints: readonly Endpoint[]) {
    const { node, description, isSwagger } = root;
    const components = description.follow(node.get('components'));
    const listed = isSwagger ? node.get('securityDefinitions') : components?.get('securitySchemes');
    const entries = description.entriesOf(description.follow(listed));
    this.#root = root;
    this.#declared = new Map(entries.map((entry) => [entry.key, entry]));
    this.#isSilent = [root, ...endpoints].every((one) => one.node.list('security').length === 0);
  }

  get usedSchemes(): SecurityScheme[] {
    return [...this.#used.values()]
      .filter((scheme) => scheme !== undefined)
      .sort((left, right) => compareText(left.scheme, right.scheme));
  }

  of({ node }: Endpoint): Route['security'] {
    const { description } = this.#root;
    const own = node.get('security');
    if (own === undefined && this.#isSilent) return undefined;
    return description
      .itemsOf(own ?? this.#root.node.get('security'))
      .map((choice) => description.entriesOf(choice).flatMap((wanted) => this.#use(wanted)))
      .filter((names) => names.length > 0);
  }

  #use({ key, at }: Node): string[] {
    const declared = this.#declared.get(key);
    if (declared === undefined) {
      const message = `No security scheme is called \`${key}\`, so the bearer token is sent for it.`;
      const hint = didYouMean(key, this.#declared.keys());
      this.#root.description.report(warningAt('openapi/unknown-scheme', message, at, hint));
      this.#used.set(key, { scheme: key, kind: 'bearer' });
      return [key];
    }
    if (!this.#used.has(key)) this.#used.set(key, this.#read(declared));
    return this.#used.get(key) === undefined ? [] : [key];
  }

  /** Nothing for mutual TLS, which is up to the `fetch` that the client is given. */
  #read(entry: Node): SecurityScheme | undefined {
    const { description } = this.#root;
    const node = description.follow(entry);
    const scheme = entry.key;
    const type = node?.text('type');
    const word = type === 'http' ? node?.text('scheme')?.toLowerCase() : type;
    if (node === undefined || type === 'mutualTLS') return undefined;
    if (word === 'basic') return { scheme, kind: 'basic' };
    if (word === 'bearer' || type === 'oauth2' || type === 'openIdConnect') {
      return { scheme, kind: 'bearer' };
    }
    if (type === 'http') return { scheme, kind: 'apiKey', in: 'header', name: 'Authorization' };
    const [place, name] = [node.text('in'), node.text('name')];
    if (type !== 'apiKey') {
      const message = `A security scheme's \`type\` must be one of ${TYPES.join(', ')}.`;
      description.invalid(node.get('type') ?? node, message, didYouMean(type ?? '', TYPES));
    } else if (name && (place === 'header' || place === 'query' || place === 'cookie')) {
      return { scheme, kind: 'apiKey', in: place, name };
    } else {
      description.invalid(node, 'An API key needs a `name`, and `in`: header, query or cookie.');
    }
    return undefined;
  }
}
