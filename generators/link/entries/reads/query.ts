import { didYouMean } from '../../../diagnostics/did-you-mean.js';
import type { LocalQuery } from '../../../ir/reads.js';
import { columnType } from '../../convert/column-type.js';
import type { EntrySite } from '../entry-site.js';
import { fieldRules } from '../../models/field-rules.js';
import type { LinkType } from '../../convert/link-type.js';
import { fromArguments } from '../from-arguments.js';
import { inside } from '../../linker.js';

/** The named SQL query that an entry reads through. */
export function linkQuery(site: EntrySite): LocalQuery | undefined {
  const {
    options: { query: options },
    linker,
  } = site;
  if (options === undefined) return undefined;
  const { database } = linker.inputs;
  const at = inside(site.at, 'query');
  const all = (database?.queryFiles ?? []).flatMap((file) =>
    file.queries.map((query) => ({ name: `${file.key}.${query.method}`, file: file.key, query })),
  );
  const { file, query } = all.find(({ name }) => name === options.name) ?? {};
  if (file === undefined || query === undefined) {
    const whole = all.find(({ query: { method } }) => method === options.name)?.name;
    const hint =
      didYouMean(
        options.name,
        all.map(({ name }) => name),
      ) ??
      (whole && `Did you mean \`${whole}\`?`);
    return linker.error(
      'link/unknown-query',
      `There is no SQL query \`${options.name}\`.`,
      inside(at, 'name'),
      hint,
    );
  }
  if (query.kind !== 'read') {
    const related = [{ message: 'The statement.', at: query.at }];
    return linker.error(
      'link/invalid-option',
      `\`${options.name}\` writes, so an entry cannot read through it.`,
      at,
      undefined,
      related,
    );
  }
  const fields = query.parameters.map((parameter) => {
    const item = columnType(parameter, linker.userTypes);
    const shape: LinkType = parameter.list ? { kind: 'list', item } : item;
    return { key: parameter.key, name: parameter.key, shape, optional: false, at: query.at };
  });
  const paths = Object.fromEntries(
    Object.entries(options.parameters).map(([key, path]) => [key, { from: [path] }]),
  );
  const targets = { owner: `\`${options.name}\``, noun: 'parameter', fields } as const;
  const parameters = fieldRules(targets, paths, inside(at, 'parameters'), linker).flatMap(
    (rule) => {
      const required = rule.target.shape.kind !== 'nullable';
      return (
        fromArguments({ ...rule, options: { ...rule.options, required } }, rule.at ?? at, site) ??
        []
      );
    },
  );
  return {
    file,
    method: query.method,
    ...(fields.length > 0 && { parameters }),
    single: options.single ?? false,
  };
}
