import { posix } from 'node:path';
import type { Settings } from '../../config/tenon-config.js';
import type { Emitted } from '../../emit/emitted.js';
import { printFile } from '../../emit/printer/print-file.js';
import type { StageOutput } from '../stages/stage.js';

/** Prints the emitters' results as files under the output folder. */
export function printEmitted(
  emitted: readonly Emitted[],
  { output, importExtension }: Settings,
  root: string,
): Required<Pick<StageOutput<never>, 'files' | 'exports'>> {
  return {
    files: emitted
      .flatMap(({ files }) => files)
      .map((file) => ({
        path: posix.join(output, file.path),
        text: 'text' in file ? file.text : printFile(file, { output, root, importExtension }),
      })),
    exports: emitted.flatMap(({ exports }) => exports),
  };
}
