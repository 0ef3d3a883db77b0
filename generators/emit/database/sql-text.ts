import { exactTemplate, indentedTemplate, literal, type Code } from '../printer/index.js';

const LONGEST_INLINE = 86;

/** Comments, and all that is quoted. */
const SPANS =
  /--.*|\/\*[^]*?\*\/|\b[eE]'(?:\\[^]|[^'\\])*'|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\$(\w*)\$[^]*?\$\1\$/g;

/** SQL as a person would write it in TypeScript, with every quoted value exactly as it was. */
export function sqlText(sql: string): Code {
  if (!sql.includes('\n') && sql.length <= LONGEST_INLINE) return literal(sql);
  const quotesSpanLines = [...sql.matchAll(SPANS)].some(
    ([span]) => span.includes('\n') && !span.startsWith('/*'),
  );
  return quotesSpanLines ? exactTemplate(sql) : indentedTemplate(sql);
}
