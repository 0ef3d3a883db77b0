import { posix } from 'node:path';
import { compareText, toIdentifier } from '../../ir/names.js';
import { code, isSequence, trusted, type Code, type ImportedName, type ModuleRef } from './code.js';
import type { NamePart } from './layout.js';
import { lines, object } from './syntax.js';
import { quote } from './text.js';

export interface PrintOptions {
  /** The output folder, from the project root. */
  readonly output: string;
  /** The absolute project root, needed only to climb back in from an output folder outside it. */
  readonly root: string;
  readonly importExtension: '.js' | '.ts' | '';
}

interface Binding {
  local: string;
  typeOnly: boolean;
}

/** The top-level names of one file: what it declares, and what it must import under which name. */
export class FileScope {
  readonly #path: string;
  readonly #options: PrintOptions;
  readonly #declared = new Set<string>();
  readonly #globals = new Set<string>();
  readonly #imports = new Map<string, Map<string, Binding>>();
  readonly #bindings = new Map<ImportedName, Binding>();
  readonly #specifiers = new Map<string, string>();

  constructor(path: string, body: Code, options: PrintOptions) {
    this.#path = path;
    this.#options = options;
    this.#collect(body);
    this.#settleClashes();
  }

  spell(part: NamePart): string {
    switch (part.kind) {
      case 'declared':
        return part.name;
      case 'global':
        return this.#declared.has(part.name) ? `globalThis.${part.name}` : part.name;
      case 'specifier':
        return quote(this.#specifier(part.from));
      case 'imported':
        return this.#bindings.get(part)?.local ?? part.name;
    }
  }

  importStatements(): Code {
    return lines(
      this.#sortedImports().map(([from, bindings]) => {
        const allTypes = bindings.every(([, { typeOnly }]) => typeOnly);
        const names = bindings.map(([name, { local, typeOnly }]) => {
          const mark = typeOnly && !allTypes ? 'type ' : '';
          return trusted(mark + (local === name ? name : `${name} as ${local}`));
        });
        const keyword = trusted(allTypes ? 'import type' : 'import');
        return code`${keyword} ${object(names)} from ${trusted(quote(from))};`;
      }),
    );
  }

  #collect(part: Code): void {
    if (isSequence(part)) {
      for (let index = 0; index < part.length; index++) this.#collect(part[index] ?? []);
    } else if (part.kind === 'text' || part.kind === 'line') {
      return;
    } else if ('body' in part) {
      this.#collect(part.body);
    } else if (part.kind === 'declared') {
      this.#declared.add(part.name);
    } else if (part.kind === 'global') {
      this.#globals.add(part.name);
    } else if (part.kind === 'imported') {
      const isOwn = 'generated' in part.from && part.from.generated === this.#path;
      if (isOwn || this.#bindings.has(part)) return;
      const from = this.#specifier(part.from);
      const bindings = this.#imports.get(from) ?? new Map<string, Binding>();
      const binding = bindings.get(part.name) ?? { local: part.name, typeOnly: true };
      binding.typeOnly &&= part.typeOnly;
      this.#imports.set(from, bindings.set(part.name, binding));
      this.#bindings.set(part, binding);
    }
  }

  #settleClashes(): void {
    const taken = new Set([...this.#declared, ...this.#globals]);
    for (const [, bindings] of this.#sortedImports()) {
      for (const [name, binding] of bindings) {
        binding.local = toIdentifier(name);
        for (let count = 2; taken.has(binding.local); count++) binding.local = `${name}${count}`;
        taken.add(binding.local);
      }
    }
  }

  /** Packages first, then relative paths. */
  #sortedImports(): [string, [string, Binding][]][] {
    const rank = (from: string): number => Number(from.startsWith('.'));
    return [...this.#imports]
      .sort(([left], [right]) => rank(left) - rank(right) || compareText(left, right))
      .map(([from, bindings]) => [from, [...bindings].sort(([a], [b]) => compareText(a, b))]);
  }

  #specifier(from: ModuleRef): string {
    if ('package' in from) return from.package;
    if ('user' in from && !from.user.startsWith('.')) return from.user;
    const target = 'user' in from ? from.user : `${this.#options.output}/${from.generated}`;
    let specifier = this.#specifiers.get(target);
    if (specifier === undefined) {
      this.#specifiers.set(target, (specifier = this.#relativeSpecifier(target)));
    }
    return specifier;
  }

  #relativeSpecifier(target: string): string {
    const { output, importExtension } = this.#options;
    const root = posix.join('/', this.#options.root.replaceAll('\\', '/'));
    const folder = posix.dirname(posix.join(root, output, this.#path));
    const relative = posix
      .relative(folder, posix.join(root, target))
      .replace(/(\.d)?\.([cm]?)tsx?$/, (whole, declaration?: string, format?: string) => {
        if (importExtension === '.ts' && declaration === undefined) return whole;
        return importExtension === '' && !format ? '' : `.${format}js`;
      });
    return relative.startsWith('../') ? relative : `./${relative}`;
  }
}
