import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ApiIr } from '../../ir/api.js';
import { pascalCase, toIdentifier } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { listed } from '../../link/convert/link-type.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import type { DraftSource } from './draft-columns.js';
import type { Scaffolding } from '../edit/draft.js';

/** Loads each API's types. Errors in operations are ignored, since a table needs only the types. */
export async function loadApis({ options, context }: Scaffolding): Promise<ApiIr[]> {
  const apis = [];
  for (const { name, options: api } of options.apis) {
    const found: Diagnostic[] = [];
    const loaded =
      api && (await loadApi(name, api, { ...context, report: (one) => found.push(one) }));
    if (loaded) apis.push(loaded.ir);
    else found.filter(isError).forEach(context.report);
  }
  return apis;
}

/** Resolves `Dessert` or `bakery.Dessert` to a model in the config, or else to an API's type. */
export function findSource(
  wanted: string,
  apis: readonly ApiIr[],
  { options, context }: Scaffolding,
): (DraftSource & { readonly from: string }) | undefined {
  const models = Object.entries(options.app?.models ?? {});
  const types = apis.flatMap((api) =>
    api.types.flatMap(({ name, shape }) => {
      const { type } = coreOf(shape, api);
      return type.kind === 'object'
        ? [{ api, name, shape: type, from: `${api.name}.${name}` }]
        : [];
    }),
  );
  const own = models.find(([name]) => name === wanted);
  const reference = own?.[1].from[0] ?? wanted;
  const matches = types.filter(({ name, from }) => from === reference || name === reference);
  const [type, other] = matches;
  const at = { config: own ? ['models', wanted, 'from'] : [] };
  if (type === undefined || other !== undefined) {
    const known = [
      ...models.map(([name]) => name),
      ...Object.keys(options.app?.repositories ?? {}),
      ...types.flatMap(({ name, from }) => [name, from]),
    ];
    const [message, hint] = other
      ? [
          `More than one API has a type \`${reference}\`.`,
          `Name one of ${listed(matches.map(({ from }) => from))}.`,
        ]
      : [
          `There is no repository, model or object type \`${reference}\`.`,
          didYouMean(reference, known),
        ];
    context.report(errorAt('scaffold/unknown-name', message, at, hint));
    return undefined;
  }
  const [name = toIdentifier(pascalCase(type.name)), model] =
    own ??
    models.find(([, { from, type: handWritten }]) => from[0] === type.from && !handWritten) ??
    [];
  if (model?.type === undefined) return { ...type, name, options: model };
  const message = `The model \`${name}\` has a \`type\` of your own, so it is not stored in a table.`;
  context.report(errorAt('scaffold/not-stored', message, { config: ['models', name, 'type'] }));
  return undefined;
}
