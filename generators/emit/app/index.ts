import type { AppIr } from '../../ir/app.js';
import type { Emitted } from '../emitted.js';

export function emitApp(app: AppIr): Emitted {
  void app;
  return { files: [], exports: [] };
}
