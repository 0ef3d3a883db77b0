import type { CommandModule } from 'yargs';
import type { AddFlags } from './index.js';

export const addCommand: CommandModule<Pick<AddFlags, 'config'>, AddFlags> = {
  command: 'add <source> [entities..]',
  describe: "Draft tables, models and repositories from an API's description",
  builder: (command) =>
    command
      .parserConfiguration({ 'duplicate-arguments-array': true, 'greedy-arrays': false })
      .positional('source', {
        type: 'string',
        demandOption: true,
        describe: "A URL, a file, or a configured API's name",
      })
      .positional('entities', { type: 'string', array: true, describe: 'Types such as Issue' })
      .option('as', { type: 'string', requiresArg: true, describe: "The API's name in the config" })
      .option('all', { type: 'boolean', describe: 'Add every entity' })
      .option('header', {
        type: 'string',
        array: true,
        requiresArg: true,
        describe: "'Name: value', for the download",
      })
      .option('dialect', {
        choices: ['sqlite', 'postgres'] as const,
        describe: 'The database, in a project that has no SQL yet',
      })
      .option('dry-run', { type: 'boolean', describe: 'Try the draft, and write nothing' })
      .option('format', {
        choices: ['text', 'json'] as const,
        default: 'text' as const,
        describe: 'How to report',
      })
      .check(({ header = [], as, config, format, dialect }) => {
        if ([as, config, format, dialect].some(Array.isArray))
          return 'Only --header may be given twice.';
        return (
          header.every((own) => /^[\w-]+:/.test(own)) || "A header is written as 'Name: value'."
        );
      }),
  handler: async (flags) => (await import('./index.js')).runAdd(flags),
};
