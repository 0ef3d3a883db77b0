import type { SourceStatement } from '../../text/source-statement.js';
import { parseSqliteSoon, type ParameterNodes, type Parsed } from './parse-sqlite.js';

/** A tree lives as long as a statement that has it, so a watch or an editor keeps no old ones. */
const owners = new WeakMap<SourceStatement, Promise<Parsed>>();
const trees = new Map<string, WeakRef<Promise<Parsed>>>();
const collected = new FinalizationRegistry<string>((key) => {
  if (trees.get(key)?.deref() === undefined) trees.delete(key);
});

/**
 * Parses a statement's SQL, unless it has been already. Parsing is the slowest part of checking, and
 * an edit to a table, or to the next statement in the file, changes no tree.
 */
export function treeOf(
  statement: SourceStatement,
  sql: string,
  parameters: ParameterNodes,
): Promise<Parsed> {
  const key = JSON.stringify([sql, ...parameters]);
  let tree = trees.get(key)?.deref();
  if (tree === undefined) {
    tree = parseSqliteSoon(sql, parameters);
    trees.set(key, new WeakRef(tree));
    collected.register(tree, key);
  }
  owners.set(statement, tree);
  return tree;
}
