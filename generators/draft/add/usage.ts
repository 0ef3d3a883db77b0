import { posix } from 'node:path';
import type { ApiIr, Field, Shape } from '../../ir/api.js';
import { isPropertyName } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { DRIVERS, type ProjectKind } from '../discover/project-kind.js';
import type { AddedEntity } from './added.js';

export interface UsageSite {
  readonly api: ApiIr;
  readonly output: string;
  readonly importExtension: string;
  readonly kind: ProjectKind;
  readonly dialect: string;
  /** The names of all the config's APIs. */
  readonly apis: readonly string[];
  /** An entry's operation. */
  readonly argumentsOf: (repository: string, entry: string) => Shape | undefined;
}

/** A few lines that use what was added. What the reader has to fill in is `'…'`. */
export function usageLines(
  { repository, entries }: AddedEntity,
  { api, output, importExtension, kind, dialect, apis, argumentsOf }: UsageSite,
): string[] {
  const call = (name: string): string => {
    const given = example(argumentsOf(repository, name) ?? { kind: 'void' }, api, 0);
    return `${repository}.${name}(${given === '{}' ? '' : given})`;
  };
  const read = entries.find(({ name }) => name === 'list' || name === 'byId');
  const create = entries.find(({ name }) => name === 'create');
  const [driver, from, place] =
    dialect === 'postgres'
      ? ['openPostgres', 'postgres', 'pool']
      : ['openSqlite', DRIVERS[kind], "'app.db'"];
  return [
    `import { ${driver} } from 'tenon-codegen/${from}';`,
    `import { createApp } from './${posix.join(output, `index${importExtension}`)}';`,
    '',
    'const app = await createApp({',
    `  driver: await ${driver}(${place}),`,
    `  apis: { ${apis.map((name) => `${keyOf(name)}: { url: '…' }`).join(', ')} },`,
    '});',
    `const { ${repository} } = app.repositories;`,
    ...(read
      ? [`const { data } = await ${call(read.name)}.${read.paged ? 'loadAll' : 'get'}();`]
      : []),
    ...(create
      ? [
          create.offline
            ? `const { row } = await ${call('create')}; // works offline`
            : `await ${call('create')};`,
        ]
      : []),
  ];
}

function keyOf(name: string): string {
  return isPropertyName(name) ? name : `'${name}'`;
}

function example(shape: Shape, api: ApiIr, depth: number): string {
  const { type } = coreOf(shape, api);
  if (type.kind === 'union' && type.members[0] && depth < 4)
    return example(type.members[0], api, depth + 1);
  if (type.kind === 'enum') return JSON.stringify(type.values[0]).replaceAll('"', "'");
  if (type.kind !== 'object')
    return (
      { number: '1', boolean: 'true', list: '[]', date: 'new Date()' }[type.kind as string] ?? "'…'"
    );
  const isShown = ({ key, optional }: Field): boolean =>
    !optional || (depth === 0 && /^(body|first)$/.test(key));
  const fields = depth > 3 ? [] : type.fields.filter(isShown);
  const parts = fields.map(
    ({ key, shape: inner }) =>
      `${keyOf(key)}: ${key === 'first' ? '50' : example(inner, api, depth + 1)}`,
  );
  return parts.length > 0 ? `{ ${parts.join(', ')} }` : '{}';
}
