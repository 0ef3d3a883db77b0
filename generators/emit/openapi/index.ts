import { pascalCase } from '../../ir/names.js';
import { clientNames, type LoadedOpenapiApi, type NamedSchema } from '../../ir/openapi.js';
import type { Emitted } from '../emitted.js';
import {
  code,
  importedType,
  lines,
  paragraphs,
  specifier,
  trusted,
  type Code,
  type ModuleRef,
} from '../printer/index.js';
import { emitClient } from './emit-client.js';
import { emitOperations } from './emit-operations.js';
import { emitRoutes } from './emit-routes.js';
import { docOf, SchemaTypes } from './schema-types.js';

/** The folder of one OpenAPI client. */
export function emitOpenapiApi({ ir: api, pathTypes }: LoadedOpenapiApi): Emitted {
  const names = clientNames(pascalCase(api.name));
  const pathOf = (file: string): string => `apis/${api.name}/${file}.ts`;
  const moduleOf = (file: string): ModuleRef => ({ generated: pathOf(file) });
  const types = new SchemaTypes(api.types, moduleOf('schemas'));

  const bodies = new Map<string, Code>();
  if (api.types.length > 0) {
    bodies.set('schemas', paragraphs(api.types.map((type) => declareSchema(type, types))));
  }
  if (api.operations.length > 0) bodies.set('operations', emitOperations(api, names.errors, types));
  const reexports = [...bodies.keys()].map(
    (file) => code`export type * from ${specifier(moduleOf(file))};`,
  );
  bodies.set('index', lines([code`export * from ${specifier(moduleOf('client'))};`, ...reexports]));
  bodies.set(
    'client',
    emitClient(api, { operations: moduleOf('operations'), routes: moduleOf('routes') }),
  );
  bodies.set('routes', emitRoutes(api, importedType(moduleOf('client'), names.client)));
  if (pathTypes !== undefined) bodies.set('paths', trusted(pathTypes.trimEnd()));

  const hasErrors = api.operations.some(({ errors }) => errors.length > 0);
  const exported = [
    names.create,
    names.client,
    names.options,
    ...(hasErrors ? [names.isError] : []),
  ];
  return {
    files: [...bodies].map(([file, body]) => ({ path: pathOf(file), sources: [api.source], body })),
    exports: exported.map((name) => ({
      name,
      typeOnly: name === names.client || name === names.options,
      from: pathOf('index'),
      at: { config: ['apis', api.name], onKey: true },
    })),
  };
}

function declareSchema(type: NamedSchema, types: SchemaTypes): Code {
  return types.declaration(type.exportedAs, type.shape, docOf(type));
}
