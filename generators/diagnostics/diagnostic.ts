import type { Place, Position } from '../ir/source.js';

type Area =
  | 'config'
  | 'input'
  | 'output'
  | 'sql'
  | 'migration'
  | 'graphql'
  | 'openapi'
  | 'link'
  | 'plugin'
  | 'generates'
  | 'pull'
  | 'add'
  | 'init'
  | 'scaffold';

/** Such as `sql/unknown-table`. The docs list every code. */
export type DiagnosticCode = `${Area}/${string}`;

/** An error or a warning, as data. Stages may place it in the config by its keys. */
export interface Diagnostic<At extends Place = Place> {
  readonly severity: 'error' | 'warning';
  readonly code: DiagnosticCode;
  /** One sentence that names the cause. */
  readonly message: string;
  readonly at: At;
  /** What to do about it. */
  readonly hint?: string;
  /** Other places that take part, each shown with its own source line. */
  readonly related?: readonly { readonly message: string; readonly at: At }[];
}

/** A diagnostic as users get it: every place is a file, a line and a column. */
export type PlacedDiagnostic = Diagnostic<Position>;

type DiagnosticMaker = (
  code: DiagnosticCode,
  message: string,
  at: Place,
  hint?: string,
  related?: Diagnostic['related'],
) => Diagnostic;

function maker(severity: Diagnostic['severity']): DiagnosticMaker {
  return (code, message, at, hint, related) => ({
    severity,
    code,
    message,
    at,
    ...(hint === undefined ? {} : { hint }),
    ...(related === undefined ? {} : { related }),
  });
}

export const errorAt: DiagnosticMaker = maker('error');
export const warningAt: DiagnosticMaker = maker('warning');

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}
