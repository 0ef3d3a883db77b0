import { posix } from 'node:path';
import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Place } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { LIMITS, spellLimit } from '../limits.js';
import { findAnchors } from './find-anchors.js';
import type { Node } from './node.js';
import { parseFile } from './parse-file.js';
import { DescriptionError } from './tree-builder.js';

const URL_START = /^([a-z][a-z\d+.-]+:|[/\\]{2})/i;

/** The files of one API, read as its `$ref`s reach them. Nothing is ever fetched. */
export class Description {
  /** Rises with every error, a repeated one too. */
  errors = 0;
  readonly #context: StageContext;
  readonly #files = new Map<string, Node | undefined>();
  readonly #targets = new Map<string, Node>();
  readonly #anchors = new Map<Node, Map<string, Node>>();
  readonly #reported = new Set<string>();
  readonly #passing = new Set<Node>();
  #characters = 0;
  #isLenient = false;

  constructor(context: StageContext) {
    this.#context = context;
  }

  /** Reports once, however many operations reach the place. */
  report(found: Diagnostic): void {
    const diagnostic: Diagnostic = this.#isLenient ? { ...found, severity: 'warning' } : found;
    if (isError(diagnostic)) this.errors++;
    const key = JSON.stringify([diagnostic.message, diagnostic.at]);
    if (this.#reported.has(key)) return;
    this.#reported.add(key);
    this.#context.report(diagnostic);
  }

  /** Runs a check of parts that give no output, whose errors are therefore only warnings. */
  leniently(check: () => void): void {
    this.#isLenient = true;
    check();
    this.#isLenient = false;
  }

  /** Reports a value that OpenAPI does not allow. */
  invalid(node: Node, message: string, hint?: string): void {
    this.report(errorAt('openapi/invalid', message, node.valueAt, hint));
  }

  /** The entries of a mapping that may be left out or empty. */
  entriesOf(node: Node | undefined): readonly Node[] {
    if (node !== undefined && node.value !== null && !node.isMapping) {
      this.invalid(node, `\`${node.key}\` must be a mapping.`);
    }
    return node?.entries ?? [];
  }

  /** The items of a list that may be left out or empty. */
  itemsOf(node: Node | undefined): readonly Node[] {
    if (node !== undefined && node.value !== null && !node.isList) {
      this.invalid(node, `\`${node.key}\` must be a list.`);
    }
    return node?.items ?? [];
  }

  open(path: string, wantedAt: Place): Node | undefined {
    if (!this.#files.has(path)) this.#files.set(path, this.#read(path, wantedAt));
    const root = this.#files.get(path);
    if (root === undefined && !this.#isLenient) this.errors++;
    return root;
  }

  /** Puts a patched document in a file's place, before any reference is followed. */
  replace(root: Node): void {
    this.#files.set(root.file.source.path, root);
  }

  /** The node itself, or what its chain of `$ref`s ends in. */
  follow(node: Node | undefined): Node | undefined {
    let seen: Set<Node> | undefined;
    let current = node;
    for (let ref = current?.get('$ref'); ref !== undefined; ref = current?.get('$ref')) {
      if ((seen ??= new Set()).has(ref)) {
        this.reportCircle(ref);
        return undefined;
      }
      seen.add(ref);
      current = this.target(ref);
    }
    return current;
  }

  reportCircle(ref: Node): void {
    const message = `\`${ref.spelling}\` leads back to itself, and never to a definition.`;
    this.report(errorAt('openapi/circular-ref', message, ref.valueAt));
  }

  /** What a reference's text points at. */
  target(ref: Node): Node | undefined {
    if (typeof ref.value !== 'string') {
      const hint = ref.value === null ? 'In YAML, `#` starts a comment: add quotes.' : undefined;
      this.invalid(ref, '`$ref` must be a string.', hint);
      return undefined;
    }
    const key = `${ref.file.source.path}\n${ref.value}`;
    const target = this.#targets.get(key) ?? this.#locate(ref, ref.value);
    if (target !== undefined) this.#targets.set(key, target);
    return target;
  }

  #locate(ref: Node, text: string): Node | undefined {
    const hash = text.includes('#') ? text.indexOf('#') : text.length;
    const start = this.#fileOf(ref, text.slice(0, hash));
    const fragment = decode(text.slice(hash + 1));
    if (start === undefined || fragment === '' || fragment === '/') return start;
    if (!fragment.startsWith('/')) {
      const hint = fragment.includes('/') ? `Did you mean \`#/${fragment}\`?` : undefined;
      return (
        this.#anchorsOf(start).get(`#${fragment}`) ?? this.#broken(ref, 'no such anchor', hint)
      );
    }
    let node = start;
    for (const step of fragment.slice(1).split('/')) {
      const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
      const child = (parent: Node | undefined): Node | undefined =>
        parent?.isList === true ? parent.items[Number(key)] : parent?.get(key);
      const next = child(node) ?? child(this.#passThrough(node));
      if (next === undefined) {
        const keys = node.entries.map((entry) => entry.key);
        const owner = node.parent === undefined ? node.file.source.path : `\`${node.key}\``;
        return this.#broken(ref, `${owner} has no \`${key}\``, didYouMean(key, keys));
      }
      node = next;
    }
    return node;
  }

  /** Split descriptions point through a `$ref`, as in `schemas: { $ref: schemas.yaml }`. */
  #passThrough(node: Node): Node | undefined {
    if (this.#passing.has(node) || this.#passing.size > LIMITS.depth) return undefined;
    this.#passing.add(node);
    const target = this.follow(node);
    this.#passing.delete(node);
    return target;
  }

  #fileOf(ref: Node, address: string): Node | undefined {
    const here = ref.file.source.path;
    if (address === '') return this.#files.get(here);
    if (!URL_START.test(address)) {
      const path = decode(address).replaceAll('\\', '/');
      const joined = posix.isAbsolute(path) ? path : posix.join(posix.dirname(here), path);
      return this.open(joined, ref.valueAt);
    }
    const root = this.#files.get(here);
    const identified = root && this.#anchorsOf(root).get(address);
    if (identified !== undefined) return identified;
    const message = 'This `$ref` names a URL, and generating never uses the network.';
    const hint = 'Save that file beside the document, and refer to it by a relative path.';
    this.report(errorAt('openapi/remote-ref', message, ref.valueAt, hint));
    return undefined;
  }

  #anchorsOf(root: Node): Map<string, Node> {
    const anchors = this.#anchors.get(root) ?? findAnchors(root);
    this.#anchors.set(root, anchors);
    return anchors;
  }

  #broken(ref: Node, cause: string, hint: string | undefined): undefined {
    const message = `\`${ref.spelling}\` points at nothing: ${cause}.`;
    this.report(errorAt('openapi/broken-ref', message, ref.valueAt, hint));
    return undefined;
  }

  #read(path: string, wantedAt: Place): Node | undefined {
    const source = this.#context.read(path, wantedAt);
    if (source === undefined) return undefined;
    this.#characters += source.text.length;
    if (this.#characters > LIMITS.characters || this.#files.size >= LIMITS.files) {
      const limit = this.#characters > LIMITS.characters ? 'characters' : 'files';
      const message = `With ${path}, the description has more than ${spellLimit(LIMITS[limit])} ${limit}.`;
      throw new DescriptionError(
        errorAt('openapi/limit', message, wantedAt, 'Split it into several APIs.'),
      );
    }
    const parsed = this.#context.memo(`openapi:${path}`, [source.text], () => parseFile(source));
    for (const diagnostic of parsed.diagnostics) this.report(diagnostic);
    return parsed.root;
  }
}

/** References are URIs, but many are written with a bare `%`. */
function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
