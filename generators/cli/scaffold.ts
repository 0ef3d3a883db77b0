import { resolve } from 'node:path';
import { errorAt, warningAt } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/excerpt.js';
import { GENERATED_MARK } from '../emit/printer/generated-mark.js';
import { findFiles } from '../pipeline/files/find-files.js';
import { projectPath } from '../pipeline/files/paths.js';
import { writeOutput } from '../pipeline/output/write-output.js';
import { sqlPatterns } from '../draft/edit/draft.js';
import { planScaffold, type ScaffoldRequest } from '../draft/scaffold.js';
import { shownPath } from './terminal.js';
import { withProject } from './with-project.js';

export interface ScaffoldFlags extends ScaffoldRequest {
  readonly config?: string | undefined;
  readonly out?: string | undefined;
}

export function runScaffold({ config, out, ...request }: ScaffoldFlags): Promise<void> {
  return withProject(config, async ({ options, context, hasErrors }) => {
    const { root } = context;
    const file = out === undefined ? undefined : projectPath(root, resolve(out));
    const { edits, advice } = await planScaffold(request, { options, context, out: file });
    for (const [index, { path, before }] of edits.entries()) {
      const at = { path, line: 1, column: 1 };
      if (
        before?.startsWith(GENERATED_MARK) ||
        edits.findIndex((edit) => edit.path === path) < index
      ) {
        const message = before?.startsWith(GENERATED_MARK)
          ? 'This file is generated, so an edit would not last.'
          : 'Two drafts would go into this file.';
        context.report(
          errorAt('scaffold/in-the-way', message, at, 'Name another file with `--out`.'),
        );
      }
    }
    if (hasErrors()) return;
    const failure = writeOutput(
      root,
      edits.filter(({ added }) => added.length > 0),
    );
    if (failure) return context.report(failure);

    const read = findFiles(root, sqlPatterns(options));
    for (const { path, before, added } of edits) {
      const shown = printable(shownPath(root, path));
      if (added.length === 0) console.log(`${shown} lacks nothing.`);
      else
        console.log(
          `${before === undefined ? 'Wrote' : 'Added to'} ${shown}: ${printable(added.join(', '))}.`,
        );
      if (added.includes('selectAll') && /\.sql?$/.test(path) && !read.includes(path)) {
        const message = `\`sql.files\` does not match \`${path}\`, so Tenon will not read it.`;
        context.report(
          warningAt('scaffold/not-read', message, { config: ['sql', 'files'] }, 'Add it there.'),
        );
      }
    }
    if (edits.length === 0)
      console.log(
        'There is nothing to scaffold. Name an API type, as in `tenon scaffold model api.User`.',
      );
    for (const line of advice) console.log(line.split('\n').map(printable).join('\n'));
  });
}
