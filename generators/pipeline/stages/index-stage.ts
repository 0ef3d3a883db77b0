import type { Settings } from '../../config/tenon-config.js';
import type { IndexExport } from '../../emit/emitted.js';
import type { Stage } from './stage.js';

export function indexStage(exports: readonly IndexExport[], settings: Settings): Stage<never> {
  return {
    name: 'index.ts',
    settings: [exports, settings],
    async run(context) {
      const { emitIndex } = await import('../../emit/index-file.js');
      const { printEmitted } = await import('../output/print-emitted.js');
      return printEmitted([emitIndex(exports, context.report)], settings, context.root);
    },
  };
}
