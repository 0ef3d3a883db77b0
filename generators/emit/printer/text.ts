import { indent, newline, nothing, trusted, type Code } from './code.js';

/** Control characters, lone surrogates, line separators and marks that reorder displayed text. */
const INVISIBLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202A-\u202E\u2066-\u2069\uFEFF]/gu;
/** Printable ASCII with no quote or backslash. */
const PLAIN = /^[ -&(-[\]-~]*$/;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escapeInvisible(character: string): string {
  const hex = character.charCodeAt(0).toString(16).padStart(4, '0');
  return SHORT_ESCAPES[character] ?? `\\u${hex}`;
}

export function quote(text: string): string {
  if (PLAIN.test(text)) return `'${text}'`;
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`);
  return mark + escaped.replace(INVISIBLE, escapeInvisible) + mark;
}

/** A primitive, as a value or as a literal type. */
export function literal(value: string | number | boolean | null): Code {
  return trusted(typeof value === 'string' ? quote(value) : String(value));
}

function templateLines(text: string): string[] {
  return text
    .split('\n')
    .map((line) =>
      line
        .replace(/[\\`]|\$(?=\{)/g, '\\$&')
        .replace(INVISIBLE, (found) => (found === '\t' ? found : escapeInvisible(found))),
    );
}

/** A template literal whose value is exactly `text`, with its line breaks visible. */
export function exactTemplate(text: string): Code {
  return trusted(`\`${templateLines(text).join('\n')}\``);
}

/** A template literal indented like the code around it, for text whose margins mean nothing. */
export function indentedTemplate(text: string): Code {
  const lines = templateLines(text).map((line) => [newline, trusted(line)]);
  return [trusted('`'), indent(lines), newline, trusted('`')];
}

export function commentLines(text: string): string[] {
  if (!/[^ -~]|\*\/|@/.test(text)) return [text.trim()];
  return text
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .map((line) =>
      line
        .replace(INVISIBLE, ' ')
        .replaceAll('*/', '*\\/')
        // The compiler obeys these even in prose.
        .replace(/@(?=ts-|jsx|internal\b)/g, '\\@')
        .trimEnd(),
    );
}

/** A doc comment and the line break after it; nothing when there is no text. */
export function docComment(...paragraphs: readonly (string | undefined)[]): Code {
  const text = paragraphs.filter((paragraph) => paragraph?.trim()).join('\n\n');
  if (text === '') return nothing;
  const lines = commentLines(text);
  if (lines.length === 1) return [trusted(`/** ${lines.join('')} */`), newline];
  const body = lines.map((line) => [trusted(` * ${line}`.trimEnd()), newline]);
  return [trusted('/**'), newline, body, trusted(' */'), newline];
}
