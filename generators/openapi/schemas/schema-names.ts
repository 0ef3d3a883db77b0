import { posix } from 'node:path';
import { compareText, pascalCase, toIdentifier } from '../../ir/names.js';
import type { Node } from '../document/node.js';
import { NamePool } from '../name-pool.js';
import type { Definition } from './definitions.js';

/** Keys that say how a schema is reached, and nothing of what it is. */
const SILENT_KEY =
  /^(components|schemas?|definitions|\$defs|properties|(all|one|any)Of|content|paths|responses|parameters|requestBodies|\w+\/.+|\d+)$/;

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
      .map((definition) => ({ definition, place: placeOf(definition.node) }))
      .sort((a, b) => a.place.length - b.place.length || compareText(`${a.place}`, `${b.place}`));
    for (const { definition, place } of others) this.#nameByPlace(definition, place);
  }

  of(definition: Definition): SchemaName {
    const given = this.#given.get(definition.listedAs ?? definition);
    if (given === undefined) throw new Error(`Definition ${definition.name} has no name.`);
    return given;
  }

  /** A taken name is told apart by the file, and then by the folders, that it stands in. */
  #nameByPlace(definition: Definition, [path = '', ...keys]: readonly string[]): void {
    const { dir, name: stem } = posix.parse(path);
    const own = keys
      .filter((key, index) => keys[index - 1] === 'properties' || !SILENT_KEY.test(key))
      .map((key) => (key === 'items' ? 'item' : key));
    const isInsideFileSchema = own.length === 0 || /^(properties|items|\w+Of)$/.test(keys[0] ?? '');
    const outer = [...dir.split('/').filter((folder) => !/^(|\.+|models?|schemas?)$/.test(folder))];
    if (isInsideFileSchema) own.unshift(stem);
    else if (stem !== own[0] && !/^(models?|schemas?)$/.test(stem)) outer.push(stem);
    const spell = (count: number): string =>
      [...outer.slice(Math.max(0, outer.length - count)), ...own].join('_');
    const [plain, near, far] = [spell(0), spell(1), spell(2)];
    this.#given.set(definition, {
      name: this.names.claim(plain, near, far),
      identifier: this.identifiers.claim(
        identifierOf(plain),
        identifierOf(near),
        identifierOf(far),
      ),
    });
  }
}

/** The file's path, and the keys from its top. */
function placeOf(node: Node): string[] {
  const keys: string[] = [];
  for (let step = node; step.parent !== undefined; step = step.parent) keys.push(step.key);
  return [node.file.source.path, ...keys.reverse()];
}

/** A name that is a fine type name already stays as it is: `URL` does not become `Url`. */
export function identifierOf(name: string): string {
  return /^[A-Z][A-Za-z\d]*$/.test(name) ? name : toIdentifier(pascalCase(name) || 'Schema');
}
