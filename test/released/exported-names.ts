import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Project, ts } from 'ts-morph';

/**
 * What the `wanted` entries of a built package export, as lines such as `./runtime value convert.toDate`
 * and `./runtime type Driver`. A `value` exists when the package runs, and `declares` says that its
 * declarations have that value too.
 */
export async function exportedNames(root: string, wanted: ReadonlySet<string>) {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).filter(([name]) => wanted.has(name));
  const project = new Project({
    compilerOptions: { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
  });
  for (const [, { types }] of entries) project.addSourceFileAtPath(join(root, types));
  const lines: string[] = [];
  for (const [entry, { types, default: code }] of entries) {
    const loaded = await import(pathToFileURL(join(root, code)).href);
    for (const [name, value] of Object.entries(loaded)) {
      const members = typeof value === 'object' ? Object.keys(value) : [];
      lines.push(
        ...[name, ...members.map((key) => `${name}.${key}`)].map(
          (path) => `${entry} value ${path}`,
        ),
      );
    }
    for (const symbol of project.getSourceFileOrThrow(join(root, types)).getExportSymbols()) {
      const flags = (symbol.getAliasedSymbol() ?? symbol).getFlags();
      if (flags & ts.SymbolFlags.Type) lines.push(`${entry} type ${symbol.getName()}`);
      if (flags & ts.SymbolFlags.Value) lines.push(`${entry} declares ${symbol.getName()}`);
    }
  }
  return lines.sort();
}
