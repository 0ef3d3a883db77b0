import type { CommandModule } from 'yargs';
import type { ScaffoldRequest } from '../draft/scaffold.js';

interface Words {
  readonly config: string | undefined;
  readonly kind?: string | undefined;
  readonly name?: string | undefined;
  readonly out?: string | undefined;
}

/** `scaffold desserts` is short for `scaffold repository desserts`. */
function requestOf({ kind, name }: Words): ScaffoldRequest {
  return kind === 'repository' || kind === 'model'
    ? { kind, name }
    : { kind: undefined, name: kind };
}

export const scaffoldCommand: CommandModule<Pick<Words, 'config'>, Words> = {
  command: 'scaffold [kind] [name]',
  describe: "Draft a repository's subclass, or a model's table and statements",
  builder: (command) =>
    command
      .positional('kind', { type: 'string', describe: 'repository or model' })
      .positional('name', {
        type: 'string',
        describe: 'A repository, a model, or an API type such as bakery.Dessert',
      })
      .option('out', { type: 'string', requiresArg: true, describe: 'The file to write or add to' })
      .check((words) => {
        const { kind, name } = requestOf(words);
        if (kind === undefined && words.name !== undefined)
          return 'The kind is `repository` or `model`.';
        return words.out === undefined || name !== undefined || '--out needs a name.';
      }),
  handler: async (words) => {
    const { runScaffold } = await import('./scaffold.js');
    await runScaffold({ config: words.config, out: words.out, ...requestOf(words) });
  },
};
