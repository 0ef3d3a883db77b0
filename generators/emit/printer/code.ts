/** Where an import comes from. */
export type ModuleRef =
  | { readonly package: string }
  /** A path inside the output folder, such as `database/index.ts`. */
  | { readonly generated: string }
  /** A `UserExport`'s module. */
  | { readonly user: string };

/** TypeScript that is not laid out yet. It is never a bare string, so input cannot pass as code. */
export type Code =
  | readonly Code[]
  | { readonly kind: 'text'; readonly text: string }
  /** `flat` stands in when the group around it fits on one line; a hard line has none. */
  | { readonly kind: 'line'; readonly flat?: string }
  | { readonly kind: 'ifBroken'; readonly text: string }
  | { readonly kind: 'indent' | 'group'; readonly body: Code }
  | { readonly kind: 'declared' | 'global'; readonly name: string }
  | { readonly kind: 'specifier'; readonly from: ModuleRef }
  | ImportedName;

export interface ImportedName {
  readonly kind: 'imported';
  readonly from: ModuleRef;
  readonly name: string;
  readonly typeOnly: boolean;
}

export const nothing: Code = [];
export const newline: Code = { kind: 'line' };
export const spaceOrLine: Code = { kind: 'line', flat: ' ' };
export const softLine: Code = { kind: 'line', flat: '' };

export const isSequence = Array.isArray as (part: Code) => part is readonly Code[];

/** Text that is TypeScript already: Tenon's own, or a plugin's. Never an input's. */
export function trusted(text: string): Code {
  return { kind: 'text', text };
}

export function indent(body: Code): Code {
  return { kind: 'indent', body };
}

/** Prints on one line if that fits, and otherwise breaks each of its own lines. */
export function group(body: Code): Code {
  return { kind: 'group', body };
}

export function ifBroken(text: string): Code {
  return { kind: 'ifBroken', text };
}

interface TemplateLine {
  readonly depth: number;
  /** Fixed text, or the index of a value. */
  readonly parts: readonly (Code | number)[];
}

const parsedTemplates = new WeakMap<TemplateStringsArray, readonly TemplateLine[]>();

/**
 * A template of code. The margin that its lines share is dropped, and a value that spans lines
 * keeps the indentation of the line that it stands on.
 */
export function code(template: TemplateStringsArray, ...values: readonly Code[]): Code {
  let lines = parsedTemplates.get(template);
  if (lines === undefined) parsedTemplates.set(template, (lines = parseTemplate(template)));
  const fill = (part: Code | number): Code =>
    typeof part === 'number' ? (values[part] ?? []) : part;
  if (lines.length === 1 && lines[0]?.depth === 0) return lines[0].parts.map(fill);
  return lines.map(({ depth, parts }, index) => {
    const filled = parts.map(fill);
    // A value that is alone on its line takes the line with it when it is empty.
    if (filled.length > 0 && filled.every(isEmpty)) return nothing;
    let line: Code = index === 0 ? filled : [newline, filled];
    for (let level = 0; level < depth; level++) line = indent(line);
    return line;
  });
}

export function isEmpty(part: Code): boolean {
  return isSequence(part) && part.every(isEmpty);
}

function parseTemplate(template: TemplateStringsArray): TemplateLine[] {
  const joined = template.join('\0');
  const isBlock = joined.startsWith('\n');
  const lines = (isBlock ? joined.slice(1).trimEnd() : joined).split('\n');
  const spaces = (line: string): number => (isBlock ? line.length - line.trimStart().length : 0);
  const margin = Math.min(...lines.filter((line) => line !== '').map(spaces));
  let nextValue = 0;
  return lines.map((line) => ({
    depth: Math.max(0, spaces(line) - margin) >> 1,
    parts: line
      .slice(spaces(line))
      .split(/(\0)/)
      .filter((piece) => piece !== '')
      .map((piece) => (piece === '\0' ? nextValue++ : trusted(piece))),
  }));
}
