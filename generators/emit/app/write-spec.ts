import type { Model, WriteEntry } from '../../ir/app.js';
import { object, property, type Code } from '../printer/index.js';
import { fromArguments, given, rowsOf } from './spec-parts.js';
import { optional } from './tree-printer.js';

export function writeKeys(entry: WriteEntry, models: ReadonlyMap<string, Model>): Code[] {
  const { invalidates, deletes, optimistic } = entry;
  return [
    given('invalidates', invalidates.length > 0 ? invalidates : undefined),
    optional(
      'deletes',
      deletes &&
        object([
          ...rowsOf(deletes.model, models),
          property('key', fromArguments(entry, deletes.key)),
          given('many', deletes.many || undefined),
        ]),
    ),
    optional(
      'optimistic',
      optimistic &&
        object([
          ...rowsOf(optimistic.model, models),
          property('values', fromArguments(entry, optimistic.values)),
          given('creates', optimistic.creates || undefined),
          given('returned', optimistic.returned || undefined),
          given('temporaryKey', optimistic.temporaryKey),
          given('result', optimistic.result),
        ]),
    ),
  ];
}
