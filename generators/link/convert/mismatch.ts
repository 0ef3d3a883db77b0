import type { FormField } from './link-type.js';

/** Why a source cannot feed a target. The caller knows the target, and reports both. */
export class Misfit {
  readonly code:
    | 'link/no-source'
    | 'link/unknown-field'
    | 'link/ambiguous-field'
    | 'link/nullable-field'
    | 'link/type-mismatch'
    | 'link/enum-mismatch';
  /** A clause that ends the message. */
  readonly reason: string;
  readonly hint: string | undefined;
  /** The source fields that take part. */
  readonly fields: readonly FormField[];
  /** The name of the field that is not there. */
  readonly missing: string | undefined;

  constructor(
    code: Misfit['code'],
    reason: string,
    hint?: string,
    fields: readonly FormField[] = [],
    missing?: string,
  ) {
    this.missing = missing;
    this.code = code;
    this.reason = reason;
    this.hint = hint;
    this.fields = fields;
  }

  /** The same misfit, placed at `field` unless it has a place already. */
  at(field: FormField): Misfit {
    return this.fields.length > 0
      ? this
      : new Misfit(this.code, this.reason, this.hint, [field], this.missing);
  }

  /** The field is not there at all, as when an operation does not select it. */
  get isAbsence(): boolean {
    return this.code === 'link/no-source' || this.code === 'link/unknown-field';
  }
}
