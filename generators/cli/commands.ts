import { readFileSync, statSync } from 'node:fs';
import yargs from 'yargs';
import { addCommand } from './add/command.js';
import { runCheck } from './check.js';
import { runGenerate } from './generate.js';
import { migrateCommands } from './migrate.js';
import { scaffoldCommand } from './scaffold-command.js';
import { EXIT_USAGE } from './terminal.js';

const FORMAT = {
  choices: ['text', 'json', 'github'],
  default: 'text',
  describe: 'How to report',
} as const;

class UsageError extends Error {}

/** Parses the command line and runs its command. Each command loads its own code when it runs. */
export async function runCommand(words: readonly string[], manifest: URL): Promise<void> {
  const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version: string };
  const parser = yargs(words)
    .scriptName('tenon')
    .usage('$0 <command>\n\nGenerates a data layer from GraphQL, OpenAPI and SQL.')
    .parserConfiguration({ 'duplicate-arguments-array': false })
    .option('config', {
      alias: 'c',
      type: 'string',
      requiresArg: true,
      describe: 'The config file',
      defaultDescription: 'codegen.ts',
    })
    .check(({ config, _: [command] }) => {
      if (config === undefined || command === 'init') return true;
      if (statSync(config, { throwIfNoEntry: false })?.isFile()) return true;
      throw new UsageError(`There is no config file ${config}.`);
    })
    .command(
      'generate',
      'Write the generated code',
      (command) =>
        command.option('format', FORMAT).option('watch', {
          alias: 'w',
          type: 'boolean',
          describe: 'Generate again whenever an input changes',
        }),
      async (flags) =>
        flags.watch ? (await import('./watch.js')).runWatch(flags) : runGenerate(flags),
    )
    .command(
      'check',
      'Fail if the generated code is not current; write nothing',
      (command) => command.option('format', FORMAT),
      runCheck,
    )
    .command(
      'init',
      'Write a config for the files in this folder, or a starter',
      (command) => command,
      async (flags) => (await import('./init.js')).runInit(flags),
    )
    .command(addCommand)
    .command(scaffoldCommand)
    .command(
      'pull [apis..]',
      'Download the schemas of the APIs and the database that have `pull`',
      (command) =>
        command.positional('apis', {
          type: 'string',
          array: true,
          describe: "Only these APIs, `sql`, or a database's URL",
        }),
      async (flags) => (await import('./pull/index.js')).runPull(flags),
    )
    .command('migrate', 'Draft or verify database migrations', migrateCommands)
    .command(
      'lsp',
      'Run the language server, for an editor',
      (command) =>
        command
          .option('stdio', { type: 'boolean', describe: 'Talk over standard input and output' })
          // Some editors add this, and the protocol's library reads it.
          .option('clientProcessId', { type: 'number', hidden: true }),
      async ({ config }) => {
        const { serve } = await import('../lsp/server/index.js');
        await serve({ config, version, projectScript: new URL('dist/lsp-project.js', manifest) });
      },
    )
    .demandCommand(1, 'Name a command.')
    .recommendCommands()
    .strict()
    .detectLocale(false)
    .version(version)
    .alias('help', 'h')
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      // A command's own failure comes without a message.
      throw message === null ? error : new UsageError(message);
    });
  try {
    await parser.parseAsync();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(`${error.message}\nRun \`tenon --help\` for usage.`);
    process.exitCode = EXIT_USAGE;
  }
}
