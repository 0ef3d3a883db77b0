import type { SourceFile } from '../../ir/source.js';
import { commonFolder } from './globs-for.js';
import { looksStray } from './prune.js';
import { withoutProse, type Survey } from './survey.js';

const ROOT = /(?<!extend\s+)\b(type\s+Query\b|schema\s*(@[^{]*)?\{)/;
const DEFINED = /(?<!extend\s+)\b(?:type|input|interface|enum|union|scalar)[ \t]+(\w+)/g;
const INTROSPECTED = /"name"\s*:\s*"([A-Z]\w*)"/g;
const EVERYWHERE = /^(Query|Mutation|Subscription|String|Int|Float|Boolean|ID|[A-Z_]+)$/;

/** The sets of files that one API's schema may consist of, the likeliest first. */
export type SchemaChoices = readonly (readonly SourceFile[])[];

/** Sorts the schema files into APIs, each around a file that has the `Query` type. */
export function graphqlSchemas({ sdl, introspections }: Survey): SchemaChoices[] {
  const isRoot = (file: SourceFile): boolean => ROOT.test(withoutProse(file.text));
  const roots: SourceFile[] = [];
  const candidates = [...sdl.filter(isRoot), ...introspections];
  for (const file of candidates.toSorted(
    (left, right) => looksStray(left.path) - looksStray(right.path),
  )) {
    if (!roots.some((root) => isCopy(root, file))) roots.push(file);
  }
  const parts = sdl.filter((file) => !candidates.includes(file));
  if (roots.length === 0) return parts.some(definesTypes) ? [[parts]] : [];
  return roots.map((root) => {
    if (!sdl.includes(root)) return [[root]];
    const nearness = (one: SourceFile, part: SourceFile): number =>
      commonFolder([one.path, part.path]).length;
    const near = parts.filter((part) =>
      roots.every((other) => nearness(other, part) <= nearness(root, part)),
    );
    const inside = near.filter(({ path }) => path.startsWith(commonFolder([root.path])));
    const choices = [inside.filter(definesTypes), inside, near, []].map((more) => [root, ...more]);
    const distinct = new Map(choices.map((files) => [files.map(({ path }) => path).join(), files]));
    return [...distinct.values()];
  });
}

/** A file that only extends types, such as Apollo Kotlin's `extra.graphqls`, is often a client's. */
function definesTypes({ text }: SourceFile): boolean {
  const bare = withoutProse(text);
  return (
    bare.search(DEFINED) !== -1 || /\bextend\s+type\s+(Query|Mutation|Subscription)\s*\{/.test(bare)
  );
}

/** Whether two files hold the same schema, in different formats or versions. */
function isCopy(one: SourceFile, other: SourceFile): boolean {
  const [names, others] = [typeNames(one), typeNames(other)];
  const shared = [...names].filter((name) => others.has(name)).length;
  const isNamesake = one.path.replace(/\.\w+$/, '') === other.path.replace(/\.\w+$/, '');
  return isNamesake || shared > Math.max(names.size, others.size) * 0.6;
}

function typeNames({ path, text }: SourceFile): Set<string> {
  const found = path.endsWith('.json')
    ? text.matchAll(INTROSPECTED)
    : withoutProse(text).matchAll(DEFINED);
  return new Set([...found].map(([, name = '']) => name).filter((name) => !EVERYWHERE.test(name)));
}

/** Custom scalars to map by name. Only names that mean the same on every server are listed. */
const SCALARS: readonly (readonly [RegExp, string])[] = [
  [/^(DateTime(ISO)?|ISO8601DateTime|AWSDateTime|OffsetDateTime|Instant|timestamptz)$/i, 'Date'],
  [/^(UUID|GUID|UR[LI]|HTML|Email(Address)?|Local(Date|Time|DateTime)|ISO8601Date)$/i, 'string'],
  [/^Upload$/, 'Blob'],
];

export function knownScalars(files: readonly SourceFile[]): Record<string, string> {
  const declared = /\bscalar\s+(\w+)|"kind"\s*:\s*"SCALAR"\s*,\s*"name"\s*:\s*"(\w+)"/g;
  const names = files
    .flatMap(({ path, text }) => [
      ...(path.endsWith('.json') ? text : withoutProse(text)).matchAll(declared),
    ])
    .map(([, inSdl, inJson]) => inSdl ?? inJson ?? '');
  return Object.fromEntries(
    names
      .sort()
      .flatMap((name) =>
        SCALARS.filter(([pattern]) => pattern.test(name)).map(([, type]) => [name, type]),
      ),
  );
}
