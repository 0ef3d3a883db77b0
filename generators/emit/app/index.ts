import type { AppIr, Model } from '../../ir/app.js';
import type { Emitted, IndexExport } from '../emitted.js';
import { emitCreateApp } from './emit-create-app.js';
import { emitModel } from './emit-model.js';
import { emitRepository } from './emit-repository.js';
import { emitTables } from './emit-tables.js';
import { APP_PATH, mapperName, modelPath, repositoryName, repositoryPath } from './paths.js';
import { SharedParts } from './shared-parts.js';

const CONFIG = ["the project's config"];

export function emitApp(app: AppIr): Emitted {
  const models = new Map(app.models.map((model) => [model.name, model]));
  const types = [
    'TenonApp',
    'TenonAppOptions',
    ...(app.repositories.length > 0 ? ['RepositoryContext'] : []),
  ];
  const shared = new SharedParts(app, models);
  const repositories = app.repositories.map((one) => emitRepository(one, models, shared, CONFIG));
  return {
    files: [
      emitCreateApp(app, CONFIG),
      ...app.models.map((model) => emitModel(model, CONFIG)),
      ...(app.tables.length > 0 ? [emitTables(app.tables)] : []),
      ...repositories,
      ...shared.files(CONFIG),
    ],
    exports: [
      { name: 'createApp', typeOnly: false, from: APP_PATH },
      ...types.map((name) => ({ name, typeOnly: true, from: APP_PATH })),
      ...app.models.flatMap(modelExports),
      ...app.repositories.map(({ name, at }) => ({
        name: repositoryName(name),
        typeOnly: false,
        from: repositoryPath(name),
        at,
      })),
    ],
  };
}

function modelExports({ name, inputs, at }: Model): IndexExport[] {
  const from = modelPath(name);
  return [
    { name, typeOnly: true, from, at },
    { name: mapperName(name), typeOnly: false, from, at },
    ...inputs.map((input) => ({ name: input.name, typeOnly: false, from, at: input.at })),
  ];
}
