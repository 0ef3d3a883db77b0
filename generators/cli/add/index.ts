import { printable } from '../../diagnostics/excerpt.js';
import { counted } from '../../diagnostics/render.js';
import { planAdd, type AddPlan } from '../../draft/add/index.js';
import { writeOutput } from '../../pipeline/output/write-output.js';
import { placeDiagnostics } from '../../pipeline/place-diagnostics.js';
import { projectAt } from '../../pipeline/project.js';
import { installSteps } from '../install-steps.js';
import { readGeneratedSchema } from '../migrate-generated-schema.js';
import { EXIT_ERROR, printDiagnostics, shownPath } from '../terminal.js';
import { chooseEntities } from './choose.js';
import { download } from './download.js';

/** Past this many, files and skipped routes are counted and not listed. */
const MOST_LISTED = 12;

export interface AddFlags {
  readonly config: string | undefined;
  readonly source: string;
  readonly entities: string[] | undefined;
  readonly as: string | undefined;
  readonly all: boolean | undefined;
  readonly header: string[] | undefined;
  readonly dialect: 'sqlite' | 'postgres' | undefined;
  readonly 'dry-run': boolean | undefined;
  readonly format: 'text' | 'json';
}

export async function runAdd(flags: AddFlags): Promise<void> {
  const { source, entities: names = [], header = [], format } = flags;
  const project = projectAt('.', flags.config);
  const { root } = project;
  // As JSON, the list of entities is what `--all` would make.
  const isJsonList = format === 'json' && names.length === 0 && !flags.all;
  const isDry = isJsonList || (flags['dry-run'] ?? false);
  const plan = await planAdd({
    project,
    source,
    names,
    as: flags.as,
    isAll: isJsonList || (flags.all ?? false),
    dialect: flags.dialect,
    headers: Object.fromEntries(header.map((own) => own.split(/:\s*(.*)/s, 2))),
    download,
    choose: chooseEntities,
    readGenerated: (output) => readGeneratedSchema(root, output),
  });
  const failure = isDry ? undefined : writeOutput(root, [...plan.drafts, ...plan.generated]);
  const ok = plan.added.ok && failure === undefined;
  printDiagnostics(
    [
      ...plan.diagnostics,
      ...(await placeDiagnostics(failure ? [failure] : [], undefined, plan.inputs)),
    ],
    plan.inputs,
  );
  if (!ok) process.exitCode = EXIT_ERROR;
  if (format === 'json') {
    for (const note of plan.notes) console.error(printable(note));
    console.log(JSON.stringify({ ...plan.added, ok }));
  } else if (ok) for (const line of report(plan, root, isDry)) console.log(printable(line));
  else console.error([...plan.notes.map(printable), 'Nothing was written.'].join('\n'));
}

function report(
  { added, drafts, generated, notes, online, usage, dialect, kind = 'node' }: AddPlan,
  root: string,
  isDry: boolean,
): string[] {
  if (added.entities.length === 0)
    return added.skipped.length > 0 && dialect ? ['There is no entity to add.'] : [];
  const entities = added.entities.flatMap(({ model, table, repository, entries }) => {
    const width = Math.max(...entries.map(({ name }) => name.length));
    return [
      `${model}, in the table ${table}:`,
      ...entries.map(
        ({ name, route, offline, paged }) =>
          `  ${repository}.${name.padEnd(width)}  ${route}${offline ? ' (queued)' : paged ? ' (paged)' : ''}`,
      ),
    ];
  });
  const few = (lines: readonly string[], summary: string): readonly string[] =>
    lines.length > MOST_LISTED ? [summary] : lines;
  const [wrote, edited] = isDry ? ['Would write', 'Would edit'] : ['Wrote', 'Edited'];
  const created = drafts
    .filter(({ before }) => before === undefined)
    .map(({ path }) => `${wrote} ${shownPath(root, path)}.`);
  const files = [
    ...few(created, `${wrote} ${counted(created.length, 'file')}.`),
    ...drafts
      .filter(({ before }) => before !== undefined)
      .map(({ path }) => `${edited} ${shownPath(root, path)}.`),
    ...(generated.length > 0 ? [`${wrote} ${counted(generated.length, 'generated file')}.`] : []),
  ];
  const installs = installSteps(root, kind, { sqlite: dialect === 'sqlite', repositories: true });
  const sections = [
    entities,
    online.map(({ route, reason }) => `Online only: ${route}. ${reason}`),
    few(
      added.skipped.map(({ route, reason }) => `Skipped ${route}. ${reason}`),
      `Skipped ${counted(added.skipped.length, 'other route')}. \`--format json\` gives each with the reason.`,
    ),
    notes,
    files.length > 0 ? files : ['Nothing has changed.'],
    isDry ? [] : installs.map((command) => `Next: ${command}`),
    usage.map((line) => line && `  ${line}`),
  ];
  return sections
    .filter(({ length }) => length > 0)
    .flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}
