import { warningAt } from '../../diagnostics/diagnostic.js';
import type { ApiIr, Field, Shape } from '../../ir/api.js';
import type { Assignment, Step } from '../../ir/mapping.js';
import { coreOf } from '../../ir/shapes.js';
import type { LinkedModel } from '../models/models.js';
import type { EntrySite } from './entry-site.js';
import { pathsOf } from './fit-selection.js';

/** One way in which an entry asks for what feeds a column. */
interface Asking {
  readonly operation: string;
  /** Such as `price(currency: EUR)`. */
  readonly text: string;
  readonly fields: readonly Field[];
}

/** For each model's column, the ways that have been met. */
const askings = new WeakMap<LinkedModel, Map<string, Asking[]>>();
/** The assignments that have been checked. One that is met again adds nothing. */
const checked = new WeakSet<Assignment>();

/** Warns where a column is fed by one field with different arguments, and so has the last one's value. */
export function checkSharedColumns(
  model: LinkedModel,
  selection: Shape,
  assignments: readonly Assignment[],
  { api, operation, linker, at }: EntrySite,
): void {
  const known = askings.get(model) ?? new Map<string, Asking[]>();
  askings.set(model, known);
  for (const assignment of assignments) {
    if (checked.has(assignment)) continue;
    checked.add(assignment);
    const paths = pathsOf(assignment).map((path) => fieldsAlong(selection, path, api));
    const text = paths.map((path) => path.map(asked).join('.')).join(', ');
    const name = `${api.name} ${assignment.key}`;
    const earlier = known.get(name) ?? [];
    if (earlier.some((other) => other.text === text)) continue;
    const fields = paths.flat().filter((field) => field.arguments !== undefined);
    known.set(name, [...earlier, { operation: operation.name, text, fields }]);
    const other = earlier.find((own) => own.fields.length + fields.length > 0);
    const varies = fields.some((field) => field.arguments?.hasVariables);
    if (!other && !varies) continue;
    const column = `\`${model.name}.${assignment.key}\``;
    const message = other
      ? `${column} is fed by \`${text}\` in \`${operation.name}\` and by \`${other.text}\` in \`${other.operation}\`, so each shows the value that came last.`
      : `${column} is fed by \`${text}\` in \`${operation.name}\`, so all its results show the value that came last, whatever their variables.`;
    const hint =
      'Ask for it with the same arguments everywhere, and for other values under an alias beside it. An alias stays with its own result.';
    const related = [...fields, ...(other?.fields ?? [])].map((field) => ({
      message: `Asked as \`${asked(field)}\`.`,
      at: field.at,
    }));
    linker.report(warningAt('link/shared-column', message, at, hint, related));
  }
}

function asked({ name, arguments: given }: Field): string {
  return given ? `${name}(${given.text})` : name;
}

function fieldsAlong(shape: Shape, [step, ...rest]: readonly Step[], api: ApiIr): Field[] {
  const { type } = coreOf(shape, api);
  if (type.kind === 'union' && type.members[0] && step)
    return fieldsAlong(type.members[0], [step, ...rest], api);
  const field = type.kind === 'object' && type.fields.find(({ key }) => key === step?.key);
  return field ? [field, ...fieldsAlong(field.shape, rest, api)] : [];
}
