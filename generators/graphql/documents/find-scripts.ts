import type { SourceFile } from '../../ir/source.js';

/** JavaScript or TypeScript, as a whole file or inside a component. */
export interface Script {
  readonly text: string;
  /** Where it starts in the file. */
  readonly start: number;
  readonly hasJsx: boolean;
}

/** The GraphQL of one template in a script. */
export interface Template {
  readonly text: string;
  /** From each offset in `text` on, how far ahead the file's offset is. */
  readonly shifts: readonly (readonly [from: number, ahead: number])[];
}

const MODULE = /\.[cm]?[jt]sx?$/i;
const COMPONENT = /\.(vue|svelte|astro)$/i;
const FRONTMATTER = /^(\s*(?:<!--[^]*?-->\s*)?---[^\n]*\n)([^]*?)\n\s*---[ \t]*\r?(?:\n|$)/;
/** Comments are matched so that a script inside one is passed over. An attribute may hold a `>`. */
const SCRIPT_TAG =
  /<!--[^]*?-->|(<script((?:\s(?:"[^"]*"|'[^']*'|[^"'>])*)?)(?<!\/)>)([^]*?)<\/script\s*>/gi;
const MAY_HAVE_TAGS = /(gql|graphql)[\s*/(]*[`<]|`\s*#\s*graphql/i;

export function holdsScripts({ path }: SourceFile): boolean {
  return MODULE.test(path) || COMPONENT.test(path);
}

/** The scripts of a file that may have GraphQL in them. Others are not worth parsing. */
export function findScripts(file: SourceFile): Script[] {
  const scripts = MODULE.test(file.path)
    ? [{ text: file.text, start: 0, hasJsx: !/\.[cm]?ts$/i.test(file.path) }]
    : componentScripts(file);
  return scripts.filter(({ text }) => MAY_HAVE_TAGS.test(text));
}

function componentScripts({ path, text }: SourceFile): Script[] {
  const [head = '', fence = '', code = ''] =
    (/\.astro$/i.test(path) && FRONTMATTER.exec(text)) || [];
  const scripts = [{ text: code, start: fence.length, hasJsx: false }];
  for (const { 1: tag, 2: attributes = '', 3: body = '', index } of text
    .slice(head.length)
    .matchAll(SCRIPT_TAG)) {
    const isData = /(^|\s)type=["']?(?!["']|module|[\w/]*script)/i.test(attributes);
    if (tag === undefined || isData) continue;
    const hasJsx = /lang=["']?[jt]sx/i.test(attributes);
    scripts.push({ text: body, start: head.length + index + tag.length, hasJsx });
  }
  return scripts;
}
