import type { EntryOptions } from '../../config/entry-config.js';
import type { ApiIr, Operation } from '../../ir/api.js';
import type { Entry } from '../../ir/app.js';
import type { ConfigPlace } from '../../ir/source.js';
import type { Linker } from '../linker.js';
import type { Models } from '../models/models.js';

/** One repository entry, with all that linking it needs. */
export interface EntrySite {
  readonly options: EntryOptions;
  readonly api: ApiIr;
  readonly operation: Operation;
  readonly at: ConfigPlace;
  readonly models: Models;
  readonly linker: Linker;
}

export function entryKind({ options, operation }: EntrySite): Entry['kind'] {
  return options.kind ?? (operation.kind === 'write' ? 'write' : 'read');
}
