import type { ApiOptions } from '../../config/api-config.js';
import type { Settings } from '../../config/tenon-config.js';
import type { Emitted } from '../../emit/emitted.js';
import type { ApiIr } from '../../ir/api.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { Stage } from './stage.js';

export interface LoadedApi {
  readonly ir: ApiIr;
  readonly emit: () => Promise<readonly Emitted[]>;
}

/**
 * `isLinked` says that models, repositories or plugins use the API. Only then is its IR kept, since
 * it can take megabytes.
 */
export function apiStage(
  name: string,
  options: ApiOptions,
  settings: Settings,
  isLinked: boolean,
): Stage<ApiIr> {
  return {
    name: `apis.${name}`,
    settings: [options, settings, isLinked],
    async run(context, hasErrors) {
      const api = await loadApi(name, options, context);
      if (api === undefined) return {};
      const protocol = 'openapi' in options ? 'openapi' : 'graphql';
      const value: ApiIr = isLinked
        ? api.ir
        : { name, protocol, types: [], operations: [], endpoints: [], invalidOperations: [] };
      if (hasErrors()) return { value };
      const { printEmitted } = await import('../output/print-emitted.js');
      return { value, ...printEmitted(await api.emit(), settings, context.root) };
    },
  };
}

export async function loadApi(
  name: string,
  options: ApiOptions,
  context: StageContext,
): Promise<LoadedApi | undefined> {
  if ('openapi' in options) {
    const { loadOpenapiApi } = await import('../../openapi/index.js');
    const loaded = await loadOpenapiApi(name, options, context);
    return (
      loaded && {
        ir: loaded.ir,
        emit: async () => [(await import('../../emit/openapi/index.js')).emitOpenapiApi(loaded)],
      }
    );
  }
  const { loadGraphqlApi } = await import('../../graphql/index.js');
  const loaded = await loadGraphqlApi(name, options, context);
  return (
    loaded && {
      get ir() {
        return loaded.ir;
      },
      async emit() {
        const emitted = (await import('../../emit/graphql/index.js')).emitGraphqlApi(loaded);
        loaded.kept.save();
        return [emitted];
      },
    }
  );
}
