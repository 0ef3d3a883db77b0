/** A type as the user writes it: a little of TypeScript's syntax, and of Kotlin's. */
export type TypeSyntax =
  | { readonly kind: 'name'; readonly name: string; readonly args: readonly TypeSyntax[] }
  | { readonly kind: 'literal'; readonly value: string | number }
  | { readonly kind: 'union'; readonly members: readonly TypeSyntax[] }
  | { readonly kind: 'list'; readonly item: TypeSyntax }
  | { readonly kind: 'object'; readonly fields: readonly FieldSyntax[] };

interface FieldSyntax {
  readonly name: string;
  readonly optional: boolean;
  readonly type: TypeSyntax;
}

const PART = /'(?:[^']|'')*'|"[^"]*"|-?\d+(?:\.\d+)?|[\p{ID_Start}_$][\p{ID_Continue}$.]*|\S/gu;
const KOTLIN_ANNOTATION = /@[\w.:]+(?:\([^)]*\))?/g;
const NAME = /^[\p{ID_Start}_$]/u;

class Unreadable extends Error {}

/** Gives nothing when the text is not a type. */
export function parseType(text: string): TypeSyntax | undefined {
  const source = text.trimStart().startsWith('@') ? text.replace(KOTLIN_ANNOTATION, '') : text;
  const parts = (source.match(PART) ?? []).reverse();
  const take = (part: string): boolean => parts.at(-1) === part && parts.pop() !== undefined;
  const need = (part: string): void => {
    if (!take(part)) throw new Unreadable();
  };

  const union = (): TypeSyntax => {
    const first = postfixed();
    const members = [first];
    while (take('|')) members.push(postfixed());
    return members.length === 1 ? first : { kind: 'union', members };
  };
  const postfixed = (): TypeSyntax => {
    take('readonly');
    let type = primary();
    while (take('[')) {
      need(']');
      type = { kind: 'list', item: type };
    }
    return take('?')
      ? { kind: 'union', members: [type, { kind: 'name', name: 'null', args: [] }] }
      : type;
  };
  const primary = (): TypeSyntax => {
    const part = parts.pop() ?? '';
    if (part === '{') return object();
    if (part === '(') {
      const inner = union();
      need(')');
      return inner;
    }
    if (/^['"]./s.test(part)) return { kind: 'literal', value: unquoted(part) };
    if (/^-?\d/.test(part)) return { kind: 'literal', value: Number(part) };
    if (!NAME.test(part)) throw new Unreadable();
    const args: TypeSyntax[] = [];
    if (take('<')) {
      do args.push(union());
      while (take(','));
      need('>');
    }
    return { kind: 'name', name: part, args };
  };
  const object = (): TypeSyntax => {
    const fields: FieldSyntax[] = [];
    while (!take('}')) {
      if (parts.at(-2) !== ':' && parts.at(-2) !== '?') take('readonly');
      const name = unquoted(parts.pop() ?? '');
      const optional = take('?');
      need(':');
      fields.push({ name, optional, type: union() });
      if (!take(',')) take(';');
    }
    return { kind: 'object', fields };
  };

  try {
    const type = union();
    return parts.length === 0 ? type : undefined;
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

function unquoted(part: string): string {
  if (part.startsWith("'")) return part.slice(1, -1).replaceAll("''", "'");
  return part.startsWith('"') ? part.slice(1, -1) : part;
}
