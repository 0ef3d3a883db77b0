import type { OpenapiApiOptions } from '../config/openapi-config.js';
import type { LoadedOpenapiApi } from '../ir/openapi.js';
import type { StageContext } from '../ir/stage-context.js';
import { Description } from './document/description.js';
import { openRoot } from './document/open-root.js';
import { DescriptionError } from './document/tree-builder.js';
import { readApi } from './read-api.js';

/** Reads one OpenAPI description. When it has errors, reports them all and gives nothing. */
export async function loadOpenapiApi(
  name: string,
  options: OpenapiApiOptions,
  context: StageContext,
): Promise<LoadedOpenapiApi | undefined> {
  try {
    const at = { config: ['apis', name, 'openapi'] };
    let root = openRoot(options.openapi, at, new Description(context));
    if (root !== undefined && options.overlay !== undefined) {
      const { applyOverlays } = await import('./document/apply-overlay.js');
      root = applyOverlays(root, [options.overlay].flat(), { config: ['apis', name, 'overlay'] });
    }
    const ir = root && readApi(name, options, root);
    if (root === undefined || ir === undefined) return undefined;
    if (!options.pathTypes) return { ir };
    const { printPathTypes } = await import('./path-types/print-path-types.js');
    const pathTypes = await printPathTypes(name, root);
    return pathTypes === undefined ? undefined : { ir, pathTypes };
  } catch (error) {
    if (!(error instanceof DescriptionError)) throw error;
    context.report(error.diagnostic);
    return undefined;
  }
}
