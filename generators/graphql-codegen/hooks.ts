import { delimiter, join, resolve } from 'node:path';
import type { GeneratesOptions, HookName } from '../config/generates-config.js';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { describeFailure } from './describe-failure.js';
import { listOf, outputsOf, type PluginFile } from './outputs.js';

interface Script {
  readonly script: unknown;
  readonly config: readonly string[];
}

/** Runs graphql-codegen's lifecycle hooks, which it only runs itself when it writes the files. */
export class Hooks {
  readonly #options: GeneratesOptions;
  readonly #root: string;
  readonly #cwd: string;
  readonly #report: (diagnostic: Diagnostic) => void;

  constructor(options: GeneratesOptions, root: string, report: (diagnostic: Diagnostic) => void) {
    this.#options = options;
    this.#root = root;
    this.#cwd = resolve(root, options.cwd ?? '.');
    this.#report = report;
  }

  /** The output's own scripts, then the root's. */
  scripts(name: HookName, output?: string): Script[] {
    const own = output === undefined ? undefined : outputsOf(this.#options).get(output)?.['hooks'];
    const at = (hooks: unknown, config: readonly string[]): Script[] =>
      listOf(Object(hooks)[name]).map((script) => ({ script, config: [...config, 'hooks', name] }));
    return [...at(own, ['generates', output ?? '']), ...at(this.#options.hooks, [])];
  }

  /** Runs the scripts in order and returns whether all succeeded. It reports the first failure. */
  run(name: HookName, values: readonly string[] = [], output?: string): Promise<boolean> {
    return this.#runAll(this.scripts(name, output), values);
  }

  /** Applies the `beforeOneFileWrite` functions, which may change the file's text. */
  async rewrite(file: PluginFile): Promise<PluginFile> {
    let { text } = file;
    for (const entry of this.scripts('beforeOneFileWrite', file.output)) {
      if (typeof entry.script === 'string') continue;
      const outcome = await this.#attempt(entry, [resolve(this.#root, file.path), text]);
      if (typeof outcome?.value === 'string') text = outcome.value;
    }
    return { ...file, text };
  }

  /** Runs the commands under `beforeOneFileWrite`, which cannot change the text. */
  announce({ path, output }: PluginFile): Promise<boolean> {
    const scripts = this.scripts('beforeOneFileWrite', output);
    const commands = scripts.filter(({ script }) => typeof script === 'string');
    return this.#runAll(commands, [resolve(this.#root, path)]);
  }

  async #runAll(scripts: readonly Script[], values: readonly string[]): Promise<boolean> {
    for (const entry of scripts) {
      if ((await this.#attempt(entry, values)) === undefined) return false;
    }
    return true;
  }

  async #attempt(
    { script, config }: Script,
    values: readonly string[],
  ): Promise<{ readonly value: unknown } | undefined> {
    try {
      if (typeof script === 'function') return { value: await script(...values) };
      await runCommand([String(script), ...values.map(quoted)].join(' '), this.#cwd);
      return { value: undefined };
    } catch (error) {
      const cause = describeFailure(error, this.#root, this.#options);
      const message = `The hook \`${config.at(-1)}\` failed: ${cause}`;
      const isLate = /^after.*Write|beforeDone/.test(config.at(-1) ?? '');
      const hint = isLate ? 'It runs after the writing, so the new files are in place.' : undefined;
      this.#report(errorAt('generates/hook', message, { config, onKey: true }, hint));
      return undefined;
    }
  }
}

async function runCommand(command: string, cwd: string): Promise<void> {
  const { exec } = await import('node:child_process');
  const PATH = [process.env['PATH'], join(cwd, 'node_modules/.bin')].join(delimiter);
  const options = { cwd, env: { ...process.env, PATH }, maxBuffer: Infinity };
  await new Promise<void>((done, fail) => {
    exec(command, options, (error, stdout, stderr) => {
      if (error === null) done();
      // Node's own message quotes the command, which may hold a credential.
      else fail(new Error(`it ended with ${error.signal ?? error.code}.\n${stderr}\n${stdout}`));
    }).stdin?.end();
  });
}

function quoted(word: string): string {
  if (/^[\w./-]+$/.test(word)) return word;
  if (process.platform === 'win32') return `"${word.replace(/["%\r\n]/g, ' ')}"`;
  return `'${word.replaceAll("'", "'\\''")}'`;
}
