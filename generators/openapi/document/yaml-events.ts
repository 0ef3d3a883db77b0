import { parseEvents, YAMLException, type Event } from 'js-yaml';
import { LIMITS } from '../limits.js';
import type { TreeBuilder } from './tree-builder.js';

const PADDING = ' '.repeat(64);
/** How many characters may be read again in all, while fixing indentation. */
const MOST_REREAD = 200_000_000;
const BLOCK_LINE = /-(\s|$)|[^\s"'[\]{},#][^\s,]*:(\s|$)|$/y;

export interface YamlEvents {
  readonly events: readonly Event[];
  /** The text that the events point into. */
  readonly text: string;
  /** Turns an offset in that text into one in the file. */
  readonly original: (offset: number) => number;
}

/**
 * Parses YAML. The standard wants the later lines of `[…]`, `{…}` and quoted text indented past
 * their key, but most tools do not, and people rely on that. Such lines are padded and read again.
 */
export function yamlEvents(source: string, tree: TreeBuilder): YamlEvents {
  let text = source;
  let reread = 0;
  const padded: number[] = [];
  const original = (offset: number): number => {
    if (padded.length === 0) return offset;
    return offset - (padded.findLastIndex((start) => start < offset) + 1) * PADDING.length;
  };
  for (;;) {
    try {
      // The builder counts depth exactly; this only keeps the parser's own stack safe.
      return { events: parseEvents(text, { maxDepth: LIMITS.depth + 8 }), text, original };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const offset = error.mark?.position ?? 0;
      if (error.reason.includes('maxDepth')) throw tree.tooDeep(original(offset));
      const isShallow = error.reason === 'deficient indentation';
      BLOCK_LINE.lastIndex = offset;
      if (!isShallow || BLOCK_LINE.test(text) || (reread += offset + 10_000) > MOST_REREAD) {
        const hint = isShallow ? 'Is a quote or a bracket above still open?' : undefined;
        const message = `The file is not valid YAML: ${error.reason}.`;
        throw tree.error('openapi/syntax', message, original(offset), hint);
      }
      const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
      padded.push(lineStart);
      text = text.slice(0, lineStart) + PADDING + text.slice(lineStart);
    }
  }
}
