import { posix } from 'node:path';
import { compareText, pascalCase, toIdentifier } from '../../ir/names.js';
import type { Node } from '../document/node.js';
import { NamePool } from '../name-pool.js';
import type { Definition } from './definitions.js';

/** Keys that say how a schema is reached, and nothing of what it is. */
const SILENT_KEY =
  /^(components|schemas?|definitions|\$defs|properties|(all|one|any)Of|content|paths|responses|parameters|requestBodies|\d+)$/;
const SILENT_FOLDER = /^(|\.+|components|definitions|models?|schemas?)$/;

export interface SchemaName {
  /** As the document spells it. */
  readonly name: string;
  readonly identifier: string;
}

/** Names schemas. Nothing depends on their order in the document. */
export class SchemaNames {
  readonly identifiers: NamePool;
  readonly names = new NamePool();
  readonly #given = new Map<Node | Definition, SchemaName>();

  /** Every listed schema claims its name, used or not, so that `include` renames none. */
  constructor(listed: readonly Node[], definitions: readonly Definition[], reserved: string[]) {
    this.identifiers = new NamePool(reserved);
    const isExact = ({ key }: Node): number => Number(identifierOf(key) === key);
    const byClaim = listed.toSorted((a, b) => isExact(b) - isExact(a) || compareText(a.key, b.key));
    for (const entry of byClaim) {
      const identifier = this.identifiers.claim(identifierOf(entry.key));
      this.#given.set(entry, { name: this.names.claim(entry.key), identifier });
    }
    const others = definitions
      .filter(({ listedAs }) => listedAs === undefined)
      .map((definition) => {
        const place = placeOf(definition.node);
        return { definition, order: place.join('/'), choices: namesByPlace(place) };
      })
      .sort((left, right) => compareText(left.order, right.order));
    const counts = new Map<string, number>();
    for (const [plain] of others.map(({ choices }) => choices)) {
      counts.set(plain, (counts.get(plain) ?? 0) + 1);
    }
    for (const { definition, choices } of others) {
      const [plain, near, far] = choices;
      const first = counts.get(plain) === 1 ? plain : near;
      this.#given.set(definition, {
        name: this.names.claim(first, near, far),
        identifier: this.identifiers.claim(
          identifierOf(first),
          identifierOf(near),
          identifierOf(far),
        ),
      });
    }
  }

  of(definition: Definition): SchemaName {
    const given = this.#given.get(definition.listedAs ?? definition);
    if (given === undefined) throw new Error(`Definition ${definition.name} has no name.`);
    return given;
  }
}

/** A name from a schema's keys, and two longer ones that add its file and folders. */
function namesByPlace([path = '', ...keys]: readonly string[]): [string, string, string] {
  const { dir, name: stem } = posix.parse(path);
  const own = keys
    .filter((key, index) => {
      const parent = keys[index - 1];
      return parent === 'properties' || (parent !== 'content' && !SILENT_KEY.test(key));
    })
    .map((key) => (key === 'items' ? 'item' : key));
  const outer = dir.split('/').filter((folder) => !SILENT_FOLDER.test(folder));
  const isFileSchema = own.length === 0 || /^(properties|items|\w+Of)$/.test(keys[0] ?? '');
  if (isFileSchema) own.unshift(stem);
  else if (stem !== own[0] && !SILENT_FOLDER.test(stem)) outer.push(stem);
  const spell = (count: number): string =>
    [...outer.slice(Math.max(0, outer.length - count)), ...own].join('_');
  return [spell(0), spell(1), spell(2)];
}

/** The file's path, and the keys from its top. */
function placeOf(node: Node): string[] {
  const keys: string[] = [];
  for (let step = node; step.parent !== undefined; step = step.parent) keys.push(step.key);
  return [node.file.source.path, ...keys.reverse()];
}

/** A name that is a fine type name already stays as it is: `URL` does not become `Url`. */
function identifierOf(name: string): string {
  return /^[A-Z][A-Za-z\d]*$/.test(name) ? name : toIdentifier(pascalCase(name) || 'Schema');
}
