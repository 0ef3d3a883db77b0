import type { OptimisticOptions } from '../../../config/write-config.js';
import { warningAt } from '../../../diagnostics/diagnostic.js';
import type { ApiIr } from '../../../ir/api.js';
import type { Assignment } from '../../../ir/mapping.js';
import { caseless } from '../../../ir/names.js';
import { coreOf } from '../../../ir/shapes.js';
import type { ConfigPlace } from '../../../ir/source.js';
import type { Rule } from '../../convert/assign.js';
import { findArgument, findPath, type FoundPath } from '../../convert/find-path.js';
import type { LinkType } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { pathsOf } from '../fit-selection.js';
import { fromArguments, parentFromArguments, tryArguments } from '../from-arguments.js';
import { identitiesOf } from './row-ref.js';

type Site = EntrySite & {
  readonly change: OptimisticOptions;
  readonly changeAt: ConfigPlace;
  readonly model: LinkedModel;
};

/** What feeds one column of an optimistic row, if anything does. `prefix` leads to the new values. */
export function argumentFor(rule: Rule, prefix: string, site: Site): Assignment | undefined {
  const { model, change, changeAt, linker, operation } = site;
  const isCreate = change.key === undefined;
  // If the caller omits an argument, its column keeps the value that it has.
  const lenient = { ...rule, target: { ...rule.target, optional: true } };
  let found = rule.at ? lenient : matchArgument(lenient, prefix, site);
  if (found && !(rule.at && rule.options.map) && !hasResponseShape(found, site)) {
    if (rule.at) {
      const message = `\`${operation.name}\` takes another shape than the API gives for \`${rule.target.name}\`, so that column waits for the answer.`;
      linker.report(
        warningAt(
          'link/request-shape',
          message,
          rule.at,
          'Convert it with `map`, or leave it out.',
        ),
      );
    }
    found = undefined;
  }
  const assignment = found && fromArguments(found, rule.at ?? changeAt, site);
  if (assignment === undefined)
    return isCreate && model.parents.has(rule.target.key)
      ? parentFromArguments(rule, site)
      : undefined;
  const mayBeAbsent = pathsOf(assignment).some((path) => path.some((step) => step.optional));
  return mayBeAbsent ? { omitted: 'absent', ...assignment } : assignment;
}

/**
 * Finds the argument for a column: at the path that the model's mapper reads, or else by the
 * column's name. A create also tries the top-level arguments.
 */
function matchArgument(rule: Rule, prefix: string, site: Site): Rule | undefined {
  const { model, operation, api } = site;
  const isCreate = site.change.key === undefined;
  const { name, key } = rule.target;
  const own = model.rules.find(({ target }) => target.key === key)?.options;
  if (own === undefined) return undefined;
  if (own.value !== undefined) return isCreate ? { ...rule, options: own } : undefined;
  const { fallback, values, map } = own;
  // A GraphQL `id` beside the `input` of a create is as likely to be the parent's.
  const isOnlyKey = api.protocol === 'graphql' && model.key.join() === name;
  const candidates: Rule['options'][] = [
    prefix,
    ...(prefix === '' && isCreate && api.protocol === 'openapi' ? ['body.'] : []),
  ].flatMap((start) => [
    ...(own.from ? [{ from: own.from.map((path) => start + path), fallback, values, map }] : []),
    ...(map ? [] : [{ from: [start + name], fallback, values }]),
  ]);
  if (isCreate && !map && !isOnlyKey) candidates.push({ from: [name] });
  const find = prefix === '' || isCreate ? findArgument : findPath;
  const isThere = (options: Rule['options']): boolean =>
    (options.from ?? []).every((path) => {
      const found = find(operation.arguments, path, api);
      return found instanceof Mismatch ? !found.isAbsence : !isCreate || mayFeed(found, name, site);
    });
  const options = candidates.find(isThere);
  if (options === undefined) return undefined;
  // Try without `values` too: an input may use the table's enum values even if the result does not.
  const plain = { ...rule, options: { from: options.from } };
  return tryArguments({ ...rule, options }, site) instanceof Mismatch
    ? plain
    : { ...rule, options };
}

/**
 * In `POST /tickets/{id}/notes`, `id` is the ticket's. Such a parameter may scope the new row's key
 * or address, as `board` does in `(board, number)`, but is never what tells that row from others.
 */
function mayFeed(
  { steps: [group, parameter] }: FoundPath,
  column: string,
  { model, operation, api }: Site,
): boolean {
  const isInUrl = api.protocol === 'openapi' && (group?.key === 'path' || group?.key === 'query');
  if (
    !isInUrl ||
    (group.key === 'path' && operation.endpoint.replace(/\/$/, '').endsWith(`{${parameter?.key}}`))
  )
    return true;
  const target = model.targets.fields.find(({ name }) => name === column);
  const refers = (name: string): boolean =>
    model.table?.foreignKeys.some(({ columns }) => columns.includes(name)) ?? false;
  if (refers(column) || (target && model.parents.has(target.key))) return true;
  const identities = identitiesOf(model).filter(
    (columns, index) => columns.includes(column) && (index === 0 || group.key === 'path'),
  );
  const isInPath = (name: string): boolean =>
    !(findPath(operation.arguments, `path.${name}`, api) instanceof Mismatch);
  return identities.every(
    (columns) =>
      caseless(column) !== 'id' &&
      (!columns.every(isInPath) || column !== columns.filter((name) => !refers(name)).at(-1)),
  );
}

/** A request often has ids where the response has objects. A column must hold what a response would put there. */
function hasResponseShape({ target, options }: Rule, { model, operation, api }: Site): boolean {
  const own = model.rules.find((rule) => rule.target.key === target.key)?.options;
  const source = model.sources.find((candidate) => candidate.api === api);
  if (own === undefined || source === undefined || own.parent || own.value !== undefined)
    return true;
  return (options.from ?? []).every((path, index) => {
    const ownPath = own.from?.[index] ?? target.name;
    const [sent, given] = [
      findArgument(operation.arguments, path, api),
      findPath(source.type.shape, ownPath, api),
    ];
    if (sent instanceof Mismatch || given instanceof Mismatch || (own.map && !options.map))
      return true;
    const kinds = [sent, given].map(({ field }) => coreOf(field.shape, api).type.kind);
    // A plain value is converted to its column's type, and checked there.
    return (
      !kinds.some((kind) => ['object', 'list', 'union'].includes(kind)) ||
      isLike(sent.field.shape, given.field.shape, api, 0)
    );
  });
}

function isLike(request: LinkType, response: LinkType, api: ApiIr, depth: number): boolean {
  const [{ type: sent }, { type: given }] = [coreOf(request, api), coreOf(response, api)];
  if (sent === given || given.kind === 'unknown' || depth > 6) return true;
  if (sent.kind === 'union')
    return sent.members.every((member) => isLike(member, given, api, depth + 1));
  if (given.kind === 'union')
    return given.members.some((member) => isLike(sent, member, api, depth + 1));
  if (sent.kind === 'list' && given.kind === 'list')
    return isLike(sent.item, given.item, api, depth + 1);
  if (sent.kind !== 'object' || given.kind !== 'object')
    return sent.kind === given.kind || [sent.kind, given.kind].sort().join() === 'enum,string';
  const isShared = (key: string): boolean => given.fields.some((field) => field.key === key);
  return (
    (sent.fields.length === 0 ||
      given.fields.length === 0 ||
      sent.fields.some(({ key }) => isShared(key))) &&
    given.fields.every(({ key, optional, shape }) => {
      const field = sent.fields.find((own) => own.key === key);
      return field ? isLike(field.shape, shape, api, depth + 1) : optional;
    })
  );
}
