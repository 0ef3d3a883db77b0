import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ParameterStyle } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';

/** The default comes first. */
const STYLES: Readonly<Record<string, readonly string[]>> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  header: ['simple'],
  cookie: ['form', 'cookie'],
};

const COLLECTION_FORMATS = new Map([
  ['csv', undefined],
  ['multi', undefined],
  ['ssv', 'spaceDelimited'],
  ['tsv', 'tabDelimited'],
  ['pipes', 'pipeDelimited'],
]);

/** How a parameter or a form field is written, less what is the default for its location. */
export function styleOf(node: Node, location: string, root: Root): ParameterStyle {
  if (root.isSwagger) return collectionStyle(node, location, root);
  const allowed = STYLES[location] ?? [];
  const given = node.get('style');
  const style = given?.spelling ?? allowed[0];
  if (given !== undefined && !Object.values(STYLES).flat().includes(given.spelling)) {
    const hint = didYouMean(given.spelling, allowed) ?? `Use ${allowed.join(' or ')}.`;
    root.description.invalid(given, `\`${given.spelling}\` is not a style.`, hint);
  }
  const explode = node.flag('explode') ?? (style === 'form' || style === 'cookie');
  // Documents often give a header `form` or a query `simple`; either way they mean commas.
  const isOwn = style !== undefined && style !== allowed[0] && allowed.includes(style);
  const explodesByDefault = isOwn ? style === 'cookie' : allowed[0] === 'form';
  const explodes = explode && (location !== 'header' || node.flag('explode') === true);
  return {
    ...(isOwn && { style }),
    ...(explodes !== explodesByDefault && style !== 'deepObject' && { explode: explodes }),
    ...(location === 'query' && node.flag('allowReserved') === true && { allowReserved: true }),
  };
}

function collectionStyle(node: Node, location: string, root: Root): ParameterStyle {
  if (node.text('type') !== 'array') return {};
  const given = node.get('collectionFormat');
  const format = given?.spelling ?? 'csv';
  if (given !== undefined && !COLLECTION_FORMATS.has(format)) {
    const hint = didYouMean(format, COLLECTION_FORMATS.keys());
    root.description.invalid(given, `\`${format}\` is not a collection format.`, hint);
  }
  const style = COLLECTION_FORMATS.get(format);
  if (style !== undefined) return { style };
  return location === 'query' && format === 'csv' ? { explode: false } : {};
}
