import type { GeneratesOptions } from '../config/generates-config.js';
import { isPlainData, outputsOf, type PluginFile } from './outputs.js';
import type { Stage } from '../pipeline/stages/stage.js';

/** The files are the stage's value, and so are cached whole: hooks may change those on disk. */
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
