import type { Options } from '../../config/tenon-config.js';
import { userExportsIn } from '../../config/user-exports.js';
import type { Stage } from './stage.js';

export function userExportsStage(options: Options): Stage<never> {
  const uses = userExportsIn(options);
  return {
    name: 'adapters',
    settings: uses,
    async run(context) {
      if (uses.length === 0) return {};
      const { checkUserExports } = await import('../../config/load/check-user-exports.js');
      checkUserExports(uses, context);
      return {};
    },
  };
}
