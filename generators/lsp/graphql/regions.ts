import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SourceFile } from '../../ir/source.js';
import { findScripts, holdsScripts, type Script } from '../../graphql/documents/find-scripts.js';
import { findTags } from '../../graphql/documents/find-tags.js';

/** GraphQL text that lies in its file character for character, from `start` on. */
export interface Region {
  readonly file: SourceFile;
  readonly start: number;
  readonly text: string;
}

const TEMPLATE_START =
  /(?:\b(?:gql|graphql)\s*(?:<[^`]*?>)?\(?|\/\*\s*graphql\s*\*\/)\s*`|`(?=\s*# ?graphql\b)/gi;
const TEMPLATE_BODY = /(?:[^`\\]|\\[^])*/y;

const cache = new WeakMap<SourceFile, Region[]>();

/** A GraphQL file as a whole, or each template of a script. */
export function regionsOf(file: SourceFile): Region[] {
  let regions = cache.get(file);
  if (regions === undefined) {
    regions = holdsScripts(file)
      ? findScripts(file).flatMap((script) => templatesOf(file, script))
      : [{ file, start: 0, text: file.text }];
    cache.set(file, regions);
  }
  return regions;
}

function templatesOf(file: SourceFile, script: Script): Region[] {
  return templateStarts(file, script).map((start) => {
    TEMPLATE_BODY.lastIndex = start - script.start;
    const [body = ''] = TEMPLATE_BODY.exec(script.text) ?? [];
    return { file, start, text: body.replace(/\$\{[^}]*\}/g, (hole) => hole.replace(/./g, ' ')) };
  });
}

/** A script that is being typed may not parse, and its templates are then found by their look. */
function templateStarts(file: SourceFile, script: Script): number[] {
  const errors: Diagnostic[] = [];
  const templates = findTags(file, script, errors);
  if (errors.length > 0) {
    const matches = [...script.text.matchAll(TEMPLATE_START)];
    return matches.map(({ 0: opening, index }) => script.start + index + opening.length);
  }
  return templates.map(({ shifts }) => shifts[0]?.[1] ?? 0);
}
