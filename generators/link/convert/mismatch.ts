import type { LinkField } from './link-type.js';

/** Why a source cannot feed a target. The caller knows the target, and reports both. */
export class Mismatch {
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
  readonly fields: readonly LinkField[];
  /** The name of the field that is not there. */
  readonly missing: string | undefined;

  constructor(
    code: Mismatch['code'],
    reason: string,
    hint?: string,
    fields: readonly LinkField[] = [],
    missing?: string,
  ) {
    this.missing = missing;
    this.code = code;
    this.reason = reason;
    this.hint = hint;
    this.fields = fields;
  }

  /** The same mismatch, placed at `field` unless it has a place already. */
  at(field: LinkField): Mismatch {
    return this.fields.length > 0
      ? this
      : new Mismatch(this.code, this.reason, this.hint, [field], this.missing);
  }

  /** The field is not there at all, as when an operation does not select it. */
  get isAbsence(): boolean {
    return this.code === 'link/no-source' || this.code === 'link/unknown-field';
  }
}
