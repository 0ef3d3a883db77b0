import type { Shape } from '../../../ir/api.js';
import { coreOf } from '../../../ir/shapes.js';
import type { RefusalSign } from '../../../ir/writes.js';
import { inside } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';

const SAYS_YES = /^(success|ok)$/i;
const LISTS_ERRORS = /^errors$|userErrors$/i;
const NAMES_ERROR = /(Errors?|Failure|Problem)$/;

/** The values by which a successful answer says no. Nothing where the result declares none. */
export function refusalSigns(site: EntrySite): readonly RefusalSign[] | undefined {
  const { options, operation, api } = site;
  if (options.refusedWhen === false) return [];
  if (options.refusedWhen !== undefined)
    return options.refusedWhen.flatMap((path) => namedSign(path, site) ?? []);
  const { type } = coreOf(operation.result, api);
  const signs =
    api.protocol === 'graphql' && type.kind === 'object'
      ? type.fields.flatMap(({ key, shape }) => signsIn(shape, [key], site))
      : signsIn(operation.result, [], site);
  return signs.length > 0
    ? [...new Map(signs.map((sign) => [JSON.stringify(sign), sign])).values()]
    : undefined;
}

function signsIn(payload: Shape, path: readonly string[], site: EntrySite): RefusalSign[] {
  const { options, api, models } = site;
  const { type, names } = coreOf(payload, api);
  if (type.kind === 'boolean')
    return options.deletes || SAYS_YES.test(path[0] ?? '') ? [{ path, is: false }] : [];
  if (type.kind === 'union') {
    const errors = type.members.flatMap((member) =>
      coreOf(member, api).names.filter(
        (name) => NAMES_ERROR.test(name) && models.madeFrom(api, [name]).length === 0,
      ),
    );
    const named =
      api.protocol === 'graphql' && errors.length > 0
        ? [{ path: [...path, '__typename'], is: errors }]
        : [];
    return [...named, ...type.members.flatMap((member) => signsIn(member, path, site))];
  }
  // In a model these names are data, such as how a job ended.
  if (type.kind !== 'object' || models.madeFrom(api, names).length > 0) return [];
  return type.fields.flatMap(({ key, name, shape }): RefusalSign[] => {
    const { kind } = coreOf(shape, api).type;
    if (
      kind === 'boolean' &&
      (SAYS_YES.test(name) || (options.deletes && /^(deleted|removed)$/i.test(name)))
    )
      return [{ path: [...path, key], is: false }];
    return api.protocol === 'graphql' && kind === 'list' && LISTS_ERRORS.test(name)
      ? [{ path: [...path, key], is: 'set' }]
      : [];
  });
}

/** `rename.problems` refuses when it is not empty, and `!rename.saved` when it is false. */
function namedSign(
  text: string,
  { operation, api, at, linker }: EntrySite,
): RefusalSign | undefined {
  const path = text.replace(/^!/, '').split('.');
  const fieldsOf = (shapes: readonly Shape[], key: string): Shape[] =>
    shapes.flatMap((shape): Shape[] => {
      const { type } = coreOf(shape, api);
      if (type.kind === 'union') return fieldsOf(type.members, key);
      if (type.kind === 'list') return fieldsOf([type.item], key);
      if (type.kind === 'unknown' || type.kind === 'void') return [{ kind: 'unknown' }];
      return type.kind === 'object'
        ? type.fields.flatMap((field) => (field.key === key ? field.shape : []))
        : [];
    });
  const kinds = path
    .reduce(fieldsOf, [operation.result])
    .map((shape) => coreOf(shape, api).type.kind);
  const place = inside(at, 'refusedWhen');
  if (kinds.length === 0)
    return linker.error(
      'link/unknown-field',
      `The result of \`${operation.name}\` has no \`${path.join('.')}\`.`,
      place,
      'Give the keys that lead to it from the top of the result, with dots between.',
    );
  const isFlag = kinds.includes('boolean') || kinds.includes('unknown');
  if (text.startsWith('!') && !isFlag)
    return linker.error(
      'link/type-mismatch',
      `\`${path.join('.')}\` is not a boolean, so it is never false.`,
      place,
      'Leave out the `!`.',
    );
  return {
    path,
    is: text.startsWith('!') || (isFlag && SAYS_YES.test(path.at(-1) ?? '')) ? false : 'set',
  };
}
