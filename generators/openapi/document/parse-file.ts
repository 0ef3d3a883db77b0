import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SourceFile } from '../../ir/source.js';
import { DocumentFile, type Node } from './node.js';
import { parseJson } from './parse-json.js';
import { parseYaml } from './parse-yaml.js';
import { DescriptionError, TreeBuilder } from './tree-builder.js';

export interface ParsedFile {
  /** Absent when the file cannot be read. An empty file holds `null`. */
  readonly root?: Node;
  readonly diagnostics: readonly Diagnostic[];
}

/** Goes by the text before the name, as downloads are often saved under the wrong extension. */
export function parseFile(source: SourceFile): ParsedFile {
  const isNamedJson = /\.json$/i.test(source.path);
  if (!(isNamedJson ? /^\s*[{[/]/ : /^\s*\{/).test(source.text)) return parse(source, parseYaml);
  const asJson = parse(source, parseJson);
  return asJson.root !== undefined || isNamedJson ? asJson : parse(source, parseYaml);
}

function parse(source: SourceFile, parser: typeof parseJson): ParsedFile {
  const tree = new TreeBuilder(new DocumentFile(source));
  try {
    parser(source.text, tree);
  } catch (error) {
    if (error instanceof DescriptionError) return { diagnostics: [error.diagnostic] };
    throw error;
  }
  return { root: tree.root ?? tree.add(null, 0, 0), diagnostics: tree.warnings };
}
