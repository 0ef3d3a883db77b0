import { posix } from 'node:path';
import type { ClassDeclaration, SourceFile } from 'ts-morph';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { repositoryName } from '../../emit/app/paths.js';
import { code, identifier, literal, parentheses, trusted } from '../../emit/printer/index.js';
import { layOut } from '../../emit/printer/layout.js';
import { isPropertyName, words } from '../../ir/names.js';
import { appended, inStyleOf, openFile, type Draft, type Scaffolding } from './draft.js';
import {
  findSubclass,
  importedAs,
  memberNames,
  mentions,
  parseScript,
  syntaxError,
} from './find-subclass.js';

const SCRIPTS = [
  '**/*.{ts,mts,tsx}',
  '!**/*.{test,spec,d}.*',
  '!**/{test,tests,__tests__,dist,build}/**',
];

/** Writes the user's subclass of a repository, or adds the missing methods to an existing one. */
export function scaffoldRepository(name: string, scaffolding: Scaffolding): Draft {
  const { options, context, out } = scaffolding;
  const nothing = { edits: [], advice: [] };
  const generated = repositoryName(name);
  const file = openFile(out ?? fileOf(name, scaffolding), context);
  if (file === undefined) return nothing;
  const { path, text = '' } = file;
  const script = parseScript(path, text);
  const className = `Custom${generated}`;
  const found = findSubclass(script, generated);
  const parseError = syntaxError(path, script);
  if (parseError) context.report(parseError);
  const taken = [className, ...(importedAs(script, generated) ? [] : [generated])].find(
    (one) => !found && mentions(script, one),
  );
  if (taken !== undefined) {
    const message = `This file has its own \`${taken}\`, and no class that extends the generated one.`;
    context.report(
      errorAt(
        'scaffold/in-the-way',
        message,
        { path, line: 1, column: 1 },
        'Name another file with `--out`.',
      ),
    );
  }
  if (parseError || taken) return nothing;

  const entries = Object.keys(options.app?.repositories[name] ?? {}).filter(isPropertyName);
  if (found) {
    const missing = entries.filter((entry) => !memberNames(found.subclass).includes(entry));
    const after = withMethods(
      text,
      found.subclass,
      missing.map((entry) => method(entry, found.base)),
    );
    return { edits: [{ path, before: text, after, added: missing }], advice: [] };
  }
  const base = importedAs(script, generated);
  const methods = entries.map((entry) => indented(method(entry, base ?? generated), '  '));
  const declaration = [
    '/** Yours to edit. `this.context` has the database and the API clients. */',
    `export class ${className} extends ${base ?? generated} {`,
    ...(methods.length > 0 ? [methods.join('\n\n')] : []),
    '}\n',
  ].join('\n');
  const imported = base ? text : withImport(text, script, importOf(generated, path, scaffolding));
  return {
    edits: [
      { path, before: file.text, after: appended(imported, declaration), added: [className] },
    ],
    advice: [`Pass it to the app: createApp({ …, repositories: { ${name}: ${className} } })`],
  };
}

/** The file that has the subclass, wherever the user has moved it, or else the usual place. */
function fileOf(name: string, { options, context }: Scaffolding): string {
  const generated = repositoryName(name);
  const usual = `src/repositories/${words(name).join('-').toLowerCase()}.ts`;
  const holders = context.find(SCRIPTS).filter((path) => {
    const text = context.peek(path)?.text ?? '';
    return (
      text.includes(generated) &&
      text.includes('extends') &&
      findSubclass(parseScript(path, text), generated)
    );
  });
  // The generated repositories may be in that very folder.
  const isOutput = usual.startsWith(`${options.settings.output}/`);
  const free = isOutput ? usual.replace('/repositories/', '/custom-repositories/') : usual;
  return holders.includes(usual) ? usual : (holders[0] ?? free);
}

/**
 * An overriding method. Its types refer to the generated method's, so they follow the operation.
 */
function method(entry: string, base: string): string {
  const inherited = code`${trusted(base)}[${literal(entry)}]`;
  const declaration = code`
    override ${trusted(entry)}${parentheses([code`...args: Parameters<${inherited}>`])}: ReturnType<${inherited}> {
      return super.${trusted(entry)}(...args);
    }
  `;
  // A rest parameter takes no trailing comma.
  return layOut(declaration, () => '').replace(/,\n\)/, '\n)');
}

function indented(text: string, unit: string): string {
  return text.replace(/^( {2})*/gm, (lead) => unit.repeat(lead.length / 2 + 1));
}

/** Splices by position, as ts-morph's own edits would also tidy the text around them. */
function withMethods(text: string, subclass: ClassDeclaration, methods: readonly string[]): string {
  if (methods.length === 0) return text;
  const unit = /^[ \t]+(?=[\w#@/])/m.exec(subclass.getText())?.[0] ?? '  ';
  const closing = subclass.getEnd() - 1;
  const body = text.slice(0, closing).trimEnd();
  const gap = text.slice(body.length, closing);
  const added = methods.map((one) => indented(one, unit)).join('\n\n');
  const inserted = `${body.endsWith('{') ? '\n' : '\n\n'}${added}${gap.includes('\n') ? '' : '\n'}`;
  return body + inStyleOf(text, inserted) + text.slice(body.length);
}

function importOf(generated: string, path: string, { options, context }: Scaffolding): string {
  const { output, importExtension } = options.settings;
  const absolute = (one: string): string =>
    posix.join('/', context.root.replaceAll('\\', '/'), one);
  const index = posix.relative(
    absolute(posix.dirname(path)),
    absolute(`${output}/index${importExtension}`),
  );
  const from = literal(index.startsWith('../') ? index : `./${index}`);
  return layOut(code`import { ${identifier(generated)} } from ${from};`, () => '');
}

/**
 * Adds an import after the last one, or else at the end of the file, so that a shebang or a
 * directive stays first.
 */
function withImport(text: string, script: SourceFile, statement: string): string {
  const last = script.getImportDeclarations().at(-1);
  if (last === undefined) return appended(text, `${statement}\n`);
  const end = last.getEnd() + text.slice(last.getEnd()).search(/\r?\n|$/);
  return text.slice(0, end) + inStyleOf(text, `\n${statement}`) + text.slice(end);
}
