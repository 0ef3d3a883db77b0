import type { GeneratesOptions } from '../config/generates-config.js';
import { isPlainData, outputsOf, type PluginFile } from './outputs.js';
import type { Stage } from '../pipeline/stages/stage.js';

/**
 * The files are returned as the stage's value, so that their text is cached. The copies on disk
 * cannot be reused, because hooks may have changed them.
 */
export function generatesStage(options: GeneratesOptions): Stage<readonly PluginFile[]> {
  const outputs = [...outputsOf(options)].map(([key, output]) => [key, { ...output, hooks: null }]);
  const settings = { ...options, generates: outputs, hooks: null };
  const isComparable = isPlainData(settings);
  return {
    name: 'generates',
    settings: isComparable ? settings : null,
    async run(context) {
      const { runGenerates } = await import('./index.js');
      const run = await runGenerates(options, context);
      return { value: run?.files, isVolatile: !isComparable || run?.isVolatile !== false };
    },
  };
}
