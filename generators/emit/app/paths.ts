import { pascalCase, toIdentifier, words } from '../../ir/names.js';
import { importedType, importedValue, type Code } from '../printer/index.js';

export const APP_PATH = 'app.ts';
export const TABLES_PATH = 'models/_tables.ts';
export const SHARED_PATH = 'repositories/_shared.ts';
export const DATABASE_PATH = 'database/index.ts';

function stem(name: string): string {
  return words(name).join('-').toLowerCase();
}

export function modelPath(model: string): string {
  return `models/${stem(model)}.ts`;
}

export function repositoryPath(repository: string): string {
  return `repositories/${stem(repository)}.ts`;
}

export function mapperName(model: string): string {
  return `to${model.charAt(0).toUpperCase()}${model.slice(1)}`;
}

export function repositoryName(repository: string): string {
  return `${pascalCase(repository)}Repository`;
}

export function modelType(model: string): Code {
  return importedType({ generated: modelPath(model) }, model);
}

export function sourceType(model: string): Code {
  return importedType({ generated: modelPath(model) }, `${model}Source`);
}

export function mapper(model: string): Code {
  return importedValue({ generated: modelPath(model) }, mapperName(model));
}

export function apiType(api: string, name: string): Code {
  return importedType({ generated: `apis/${api}/index.ts` }, name);
}

export function databaseType(): Code {
  return importedType({ generated: DATABASE_PATH }, 'Database');
}

/** Gives a function that hands out names which are free in one file. */
export function nameClaimer(reserved: readonly string[]): (wanted: string) => string {
  const taken = new Set(reserved);
  const counts = new Map<string, number>();
  return (wanted) => {
    let [free, count] = [toIdentifier(wanted), counts.get(wanted) ?? 1];
    while (taken.has(free)) free = toIdentifier(`${wanted}${++count}`);
    counts.set(wanted, count);
    taken.add(free);
    return free;
  };
}
