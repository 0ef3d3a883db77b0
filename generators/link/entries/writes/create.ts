import type { Column } from '../../../ir/database.js';
import type { Assignment } from '../../../ir/mapping.js';
import { coreOf } from '../../../ir/shapes.js';
import type { ConfigPlace } from '../../../ir/source.js';
import type { Optimistic, TemporaryKind } from '../../../ir/writes.js';
import { mayBeNullish } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { identitiesOf } from './row-ref.js';

type Site = EntrySite & { readonly changeAt: ConfigPlace; readonly model: LinkedModel };

/** Gives a temporary value to each column of a new row's key and addresses that the server assigns. */
export function asCreate(
  optimistic: Optimistic,
  fed: readonly string[],
  site: Site,
): Optimistic | undefined {
  const { linker, operation, api, model, changeAt: at } = site;
  const columns = model.table?.columns.filter(({ generated }) => !generated) ?? [];
  const kindOf = ({ name }: Column): TemporaryKind | undefined => {
    const shape = model.targets.fields.find((field) => field.name === name)?.shape;
    const type = shape && coreOf(shape, api).type;
    const kind = type?.kind === 'branded' ? type.inner.kind : type?.kind;
    return kind === 'string' || kind === 'number' || kind === 'bigint' ? kind : undefined;
  };
  const isUnfed = ({ key }: Column): boolean => !fed.includes(key);
  const refers = ({ name, key }: Column): boolean =>
    model.parents.has(key) ||
    !!model.table?.foreignKeys.some((foreign) => foreign.columns.includes(name));
  const keyColumns = model.key.flatMap((name) => columns.filter((column) => column.name === name));
  // Of `(board, number)` the server assigns the number. A key that the caller may omit is open too.
  const unfedKey = keyColumns.filter(isUnfed);
  const open =
    unfedKey.findLast((column) => !refers(column)) ??
    unfedKey[0] ??
    keyColumns.find(({ key }) =>
      optimistic.values.some((own) => own.key === key && mayGiveNothing(own)),
    );
  const assigned = identitiesOf(model)
    .slice(1)
    .flatMap((names) =>
      columns
        .filter((column) => names.includes(column.name) && !model.key.includes(column.name))
        .filter(isUnfed)
        .filter((column) => !refers(column))
        .slice(-1),
    )
    .filter((column) => optimistic.returned && kindOf(column) !== undefined);
  const lacking = columns.filter(
    (column) =>
      isUnfed(column) &&
      column !== open &&
      !assigned.includes(column) &&
      (unfedKey.includes(column) || (!column.nullable && !column.hasDefault)),
  );
  if (lacking.length > 0) {
    const message = `A new \`${model.name}\` needs ${listed(lacking.map(({ name }) => name))}, which the arguments of \`${operation.name}\` do not have.`;
    const hint =
      'Give each a source in `optimistic.fields`, or list it in `optimistic.given` for the caller to pass. To change an existing row, name its `key`.';
    return linker.error(
      'link/no-source',
      message,
      at,
      hint,
      lacking.map((column) => ({ message: 'The column.', at: column.at })),
    );
  }
  const temporary = Object.fromEntries(
    assigned.map((column) => [column.name, kindOf(column) ?? 'string']),
  );
  const created = { ...optimistic, ...(assigned.length > 0 && { temporary }) };
  if (open === undefined) return created;
  const temporaryKey = kindOf(open);
  if (temporaryKey === undefined) {
    const message = `\`${open.name}\` cannot hold a temporary key, which is text or an integer.`;
    return linker.error('link/no-key', message, at, undefined, [
      { message: 'The column.', at: open.at },
    ]);
  }
  if (optimistic.returned || linker.failed) return { ...created, temporaryKey };
  const message = `\`${operation.name}\` does not return the new \`${model.name}\`, so its key would never be known.`;
  return linker.error(
    'link/no-key',
    message,
    at,
    'Select it in the result, or give the key a source in `optimistic.fields`.',
  );
}

function mayGiveNothing({ value }: Assignment): boolean {
  return value.kind === 'field' && !value.otherwise && mayBeNullish(value.path);
}
