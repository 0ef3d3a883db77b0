import type { Node } from '../document/node.js';

const PLACEHOLDER = /\{([^{}]+)\}/g;
/** `{name=ovens/*}`, `{id:int}`, `{key+}`, `{+name}` and `{*path}` each hold a name. */
const MARKED_NAME = /^[+*]*([^=:+*]+)(.*)$/s;

/** A path as the client fills it in. */
export interface PathTemplate {
  /** With nothing but a parameter's name in each pair of braces. */
  readonly path: string;
  readonly names: readonly string[];
  /** The names whose values span segments. */
  readonly spans: readonly string[];
}

/** `declared` has the path's parameters, by name. */
export function readTemplate(written: string, declared: ReadonlyMap<string, Node>): PathTemplate {
  const names = new Set<string>();
  const spans = new Set<string>();
  const path = written.replace(PLACEHOLDER, (whole, inner: string, start: number) => {
    const bare = MARKED_NAME.exec(inner)?.[1]?.trim() ?? inner;
    const name = !declared.has(inner) && declared.has(bare) ? bare : inner;
    const parameter = declared.get(name);
    const isLast = !written.slice(start + whole.length).includes('/');
    names.add(name);
    if (isMarkedWide(inner) || (parameter && saysWide(parameter, isLast))) spans.add(name);
    return `{${name}}`;
  });
  return { path: path.replace(/#.*/s, ''), names: [...names], spans: [...spans] };
}

function isMarkedWide(inner: string): boolean {
  return /^[+*]|^[^:=]*[+*]$|=.*(\/|\*\*)|: *(path|\.[*+])$/.test(inner);
}

function saysWide(parameter: Node, isLast: boolean): boolean {
  const flags = ['allowReserved', 'x-ms-skip-url-encoding', 'x-multi-segment'];
  if (flags.some((flag) => parameter.flag(flag) === true)) return true;
  const schema = parameter.get('schema') ?? parameter;
  if (schema.text('format') === 'path') return true;
  const pattern = schema.text('pattern') ?? '';
  // This is how gateways write `**`.
  if (/^\.[*+]$/.test(pattern)) return isLast;
  const literal = pattern.replace(/\[(\\.|[^\]\\])*\]|\(\?:/g, '');
  // A URL or an ARN has slashes too, but travels as one escaped segment.
  return literal.includes('/') && !literal.includes(':');
}
