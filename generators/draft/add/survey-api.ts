import type { ApiOptions } from '../../config/api-config.js';
import { errorAt, isError } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { loadSchema } from '../../graphql/schema/load-schema.js';
import { SchemaShapes } from '../../graphql/schema/schema-shapes.js';
import type { ApiIr } from '../../ir/api.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import { findEntities, type Entity } from '../resources/entities.js';
import { nounOf } from '../resources/envelopes.js';
import { graphqlResources, type GraphqlSource } from '../resources/graphql-resources.js';
import type { Skipped } from '../resources/resource.js';
import { restResources } from '../resources/rest-resources.js';
import { AddFailure } from './added.js';
import type { Workspace } from './workspace.js';

export interface ApiSurvey {
  readonly api: ApiIr;
  readonly graphql: GraphqlSource | undefined;
  readonly entities: readonly Entity[];
  readonly skipped: readonly Skipped[];
}

/** Reads an API and finds its entities. An error in an operation may be one that the draft mends. */
export async function surveyApi(
  name: string,
  options: ApiOptions,
  workspace: Workspace,
): Promise<ApiSurvey> {
  const [loaded, diagnostics] = await workspace.attempt((context) =>
    loadApi(name, options, context),
  );
  if (loaded === undefined) throw new AddFailure(...diagnostics.filter(isError));
  const api = loaded.ir;
  if ('openapi' in options)
    return { api, graphql: undefined, ...findEntities(restResources(api), api) };
  const placed = await workspace.run(
    (context) => loadSchema(context.readAll({ patterns: options.graphql })).placed,
  );
  if (placed === undefined) throw new AddFailure(...diagnostics.filter(isError));
  const graphql = { api, schema: placed.schema, shapes: new SchemaShapes(placed, options.scalars) };
  return { api, graphql, ...findEntities(graphqlResources(graphql), api) };
}

/** The entities that the user named, by type or by model, in any case style and number. */
export function namedEntities(names: readonly string[], { api, entities }: ApiSurvey): Entity[] {
  const found = names.map((name) => {
    const spellings = (entity: Entity): string[] => [
      entity.name,
      ...entity.sources.keys(),
      entity.resources[0].noun,
    ];
    const entity =
      entities.find(({ type }) => type === name) ??
      entities.find((own) => [own.type, own.name].some((one) => nounOf(one) === nounOf(name))) ??
      entities.find((own) => spellings(own).some((one) => nounOf(one) === nounOf(name)));
    if (entity) return entity;
    const isType = api.types.some((type) => type.name === name);
    const message = isType
      ? `No route of \`${api.name}\` lists or opens a \`${name}\` that can be identified.`
      : `The API \`${api.name}\` has no entity \`${name}\`.`;
    const hint =
      (isType
        ? undefined
        : didYouMean(
            name,
            entities.map((own) => own.name),
          )) ?? 'Name none, to see those that it has.';
    return errorAt('add/unknown-entity', message, { config: ['apis', api.name] }, hint);
  });
  const errors = found.filter((own) => 'code' in own);
  if (errors.length > 0) throw new AddFailure(...errors);
  return [...new Set(found as Entity[])];
}
