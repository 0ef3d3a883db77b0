import type { Scalar } from './node.js';
import type { TreeBuilder } from './tree-builder.js';

const TOKEN = /[\s,:]*(?:[{}[\]"]|[^\s,:{}[\]"]+)/y;

/** Builds the tree of text that is known to be valid JSON, at a third of a full parser's cost. */
export function scanJson(text: string, tree: TreeBuilder): void {
  let isInMapping = false;
  TOKEN.lastIndex = 0;
  for (let from = 0; TOKEN.test(text); from = TOKEN.lastIndex) {
    let end = TOKEN.lastIndex;
    const start = end - 1;
    const mark = text[start];
    if (mark === '"') {
      do end = text.indexOf('"', end) + 1;
      while (isEscaped(text, end - 1));
      TOKEN.lastIndex = end;
      const inner = text.slice(start + 1, end - 1);
      const value = inner.includes('\\') ? (JSON.parse(`"${inner}"`) as string) : inner;
      if (isInMapping && tree.key === undefined) tree.setKey(value, start);
      else tree.add(value, start, end);
    } else if (mark === '{' || mark === '[') {
      isInMapping = mark === '{';
      tree.begin(isInMapping ? new Map() : [], start);
    } else if (mark === '}' || mark === ']') {
      tree.end();
      isInMapping = tree.open?.isMapping === true;
    } else {
      const word = text.slice(from, end).replace(/^[\s,:]+/, '');
      tree.add(JSON.parse(word) as Scalar, end - word.length, end);
    }
  }
}

function isEscaped(text: string, quote: number): boolean {
  let slashes = 0;
  while (text[quote - slashes - 1] === '\\') slashes++;
  return slashes % 2 === 1;
}
