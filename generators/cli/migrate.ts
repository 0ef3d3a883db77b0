import type { Argv } from 'yargs';

type Parser = Argv<{ config: string | undefined }>;

/** The subcommands of `tenon migrate`. */
export function migrateCommands(parser: Parser): Parser {
  return parser
    .command(
      'new <name>',
      'Draft a migration from the changes to the schema',
      (command) =>
        command
          .positional('name', { type: 'string', demandOption: true, describe: 'Such as add_notes' })
          .option('empty', { type: 'boolean', default: false, describe: 'Write a blank migration' })
          .check(({ name }) => /[\p{L}\p{N}]/u.test(name) || 'The name needs a letter or a digit.'),
      async (flags) => (await import('./migrate-new.js')).runMigrateNew(flags),
    )
    .command(
      'verify',
      'Check that the migrations end in the declared schema',
      (command) => command,
      async (flags) => (await import('./migrate-verify.js')).runMigrateVerify(flags),
    )
    .demandCommand(1, 'Name a subcommand: new or verify.');
}
