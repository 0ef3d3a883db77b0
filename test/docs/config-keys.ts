import { pageAt, prose } from './pages.js';

/** The path of every key in a Zod schema. `*` stands for a name that the user chooses. */
export function keyPaths(part, path = []) {
  if (Array.isArray(part)) return part.flatMap((item) => keyPaths(item, path));
  const definition = part?._zod?.def;
  if (definition === undefined) return [];
  if (definition.type === 'record') return keyPaths(definition.valueType, [...path, '*']);
  if (definition.shape === undefined) return keyPaths(Object.values(definition), path);
  return Object.entries(definition.shape).flatMap(([key, value]) => [
    [...path, key].join('.'),
    ...keyPaths(value, [...path, key]),
  ]);
}

/** The code spans in the first column of the tables under a heading, up to the next heading. */
export function keysInTable(text, heading) {
  const sections = prose(text).split(/^#+ /m);
  const section = sections.find((candidate) => candidate.startsWith(`${heading}\n`));
  if (section === undefined) throw new Error(`There is no heading "${heading}".`);
  const rows = section.replace(/^\|.*\n\| ?-.*\n/gm, '').matchAll(/^\|([^|]*)\|/gm);
  return [...rows].flatMap(([, cell]) => [...cell.matchAll(/`([^`]+)`/g)].map(([, key]) => key));
}

/** The full paths that some tables document. Each is `[path of the section, page, heading]`. */
export function documentedPaths(tables, read = pageAt) {
  return tables.flatMap(([parent, page, heading]) =>
    keysInTable(read(`docs/${page}`), heading).map((key) => (parent ? `${parent}.${key}` : key)),
  );
}
