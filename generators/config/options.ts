import * as z from 'zod/mini';
import type { UserExport } from '../ir/source.js';

/** One glob or several, relative to the config file. A leading `!` excludes. */
export type Globs = string | readonly string[];

/** An export of one of your modules, such as `./src/adapters.ts#money`. */
export type ExportReference = `${string}#${string}`;

export const globs = z.pipe(
  z.union([z.string(), z.array(z.string())], 'a glob or a list of globs'),
  z.transform((value): readonly string[] => (typeof value === 'string' ? [value] : value)),
);

const REFERENCE = /^(.+)#([\p{ID_Start}$_][\p{ID_Continue}$]*)$/u;

function toUserExport(text: string): UserExport {
  const [, module = '', name = ''] = REFERENCE.exec(text) ?? [];
  return { module: module.replaceAll('\\', '/'), name };
}

/** Parses `path#name`. Loading the config checks that the file exists and has that export. */
export const userExport = z.pipe(
  z.string().check(z.regex(REFERENCE, "an export such as './src/adapters.ts#money'")),
  z.transform(toUserExport),
);

/** One of some built-in names, or `path#name`. */
export function builtInOrExport<const Name extends string>(
  names: readonly Name[],
): z.ZodMiniType<Name | UserExport, string> {
  const isBuiltIn = (text: string): text is Name => names.some((name) => name === text);
  const expected = `${names.map((name) => `'${name}'`).join(', ')} or an export such as './src/adapters.ts#money'`;
  return z.pipe(
    z.string().check(z.refine((text) => isBuiltIn(text) || REFERENCE.test(text), expected)),
    z.transform((text) => (isBuiltIn(text) ? text : toUserExport(text))),
  );
}

/**
 * An object that refuses unknown keys. Its issue carries the known ones, for "did you mean".
 * Elsewhere, a schema's message says what was expected, as a noun phrase.
 */
export function section<Keys extends z.core.$ZodLooseShape>(
  keys: Keys,
): z.ZodMiniObject<Keys, z.core.$strict> {
  return z.strictObject(keys, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? Object.keys(keys).join(' ') : undefined,
  });
}
