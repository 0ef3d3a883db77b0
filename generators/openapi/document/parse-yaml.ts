import { CORE_SCHEMA, EVENT_ID, getScalarValue, SCALAR_STYLE } from 'js-yaml';
import type { AliasEvent, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { LIMITS, spellLimit } from '../limits.js';
import type { Node, Scalar } from './node.js';
import type { TreeBuilder } from './tree-builder.js';
import { yamlEvents, type YamlEvents } from './yaml-events.js';

/** Reads YAML 1.2, with 1.1's merge keys. Keys are always text, and dates stay text too. */
export function parseYaml(text: string, tree: TreeBuilder): void {
  new YamlReader(yamlEvents(text, tree), tree).read();
}

class YamlReader {
  readonly #yaml: YamlEvents;
  readonly #tree: TreeBuilder;
  readonly #anchors = new Map<string, Node | string>();
  #aliasedValues = 0;
  /** Where the latest event with a place stood; an empty value has none. */
  #offset = 0;

  constructor(yaml: YamlEvents, tree: TreeBuilder) {
    this.#yaml = yaml;
    this.#tree = tree;
  }

  read(): void {
    for (const event of this.#yaml.events) {
      if (event.type === EVENT_ID.SCALAR) this.#scalar(event);
      else if (event.type === EVENT_ID.POP) this.#end();
      else if (event.type === EVENT_ID.ALIAS) this.#alias(event);
      else if (event.type !== EVENT_ID.DOCUMENT) this.#begin(event);
    }
  }

  get #wantsKey(): boolean {
    return this.#tree.key === undefined && this.#tree.open?.isMapping === true;
  }

  #scalar(event: ScalarEvent): void {
    const { text, original } = this.#yaml;
    const isEmpty = event.valueStart === -1;
    if (!isEmpty) this.#offset = original(event.valueStart);
    const spelling = getScalarValue(text, event);
    if (this.#wantsKey) {
      this.#tree.setKey(spelling, this.#offset);
      this.#anchor(event, spelling);
      return;
    }
    // A `---` at the end of the file opens an empty document, which does no harm.
    if (isEmpty && this.#tree.open === undefined) return;
    this.#checkSingleDocument();
    const isText =
      event.style !== SCALAR_STYLE.PLAIN ||
      (event.tagStart !== -1 && text.slice(event.tagStart, event.tagEnd) === '!!str');
    const value = isText ? spelling : CORE_SCHEMA.resolveImplicitScalarTag(spelling).value;
    const end = isEmpty ? this.#offset : original(event.valueEnd);
    this.#anchor(event, this.#tree.add(value as Scalar, this.#offset, end));
  }

  #begin(event: MappingEvent | SequenceEvent): void {
    this.#offset = this.#yaml.original(event.start);
    if (this.#wantsKey) throw this.#invalid('a key must be text', 'Put it in quotes.');
    this.#checkSingleDocument();
    const value = event.type === EVENT_ID.MAPPING ? new Map<string, Node>() : [];
    this.#anchor(event, this.#tree.begin(value, this.#offset));
  }

  #end(): void {
    const own = this.#tree.open?.value;
    const merged = this.#tree.open?.get('<<');
    if (own instanceof Map && merged !== undefined && (merged.isList || merged.isMapping)) {
      own.delete('<<');
      for (const source of merged.isList ? merged.items : [merged]) {
        for (const entry of source.entries) if (!own.has(entry.key)) own.set(entry.key, entry);
      }
    }
    this.#tree.end();
  }

  #alias({ anchorStart, anchorEnd }: AliasEvent): void {
    this.#offset = this.#yaml.original(anchorStart) - 1;
    const name = this.#yaml.text.slice(anchorStart, anchorEnd);
    const target = this.#anchors.get(name);
    if (target === undefined) {
      const hint = didYouMean(name, this.#anchors.keys());
      throw this.#invalid(`no anchor \`&${name}\` comes before this alias`, hint);
    }
    if (this.#wantsKey) {
      this.#tree.setKey(typeof target === 'string' ? target : target.spelling, this.#offset);
    } else if (typeof target === 'string') {
      this.#tree.add(target, this.#offset, this.#offset);
    } else {
      for (let open = this.#tree.open; open !== undefined; open = open.parent) {
        if (open === target) throw this.#invalid('this alias holds itself', 'Use a `$ref`.');
      }
      this.#count(target, 0);
      this.#tree.add(target.value, ...target.span);
    }
  }

  /** An alias shares its anchor's nodes, but whoever walks them pays for each use. */
  #count(node: Node, depth: number): void {
    if (++this.#aliasedValues > LIMITS.aliasedValues) {
      const message = `The file's aliases stand for more than ${spellLimit(LIMITS.aliasedValues)} values.`;
      throw this.#tree.error('openapi/limit', message, this.#offset, 'Use `$ref`s instead.');
    }
    this.#tree.checkDepth(depth, this.#offset);
    for (const inner of node.isList ? node.items : node.entries) this.#count(inner, depth + 1);
  }

  #anchor(event: { anchorStart: number; anchorEnd: number }, target: Node | string): void {
    if (event.anchorStart === -1) return;
    this.#anchors.set(this.#yaml.text.slice(event.anchorStart, event.anchorEnd), target);
  }

  #checkSingleDocument(): void {
    if (this.#tree.open === undefined && this.#tree.root !== undefined) {
      throw this.#invalid('a second document starts here', 'Keep one document in a file.');
    }
  }

  #invalid(cause: string, hint: string | undefined): Error {
    const message = `The YAML cannot be read: ${cause}.`;
    return this.#tree.error('openapi/syntax', message, this.#offset, hint);
  }
}
