import type { DraftNote, DraftStep } from '../../migrations/draft-step.js';
import type { Part, Structure } from './read-structure.js';

export function review(text: string): DraftNote {
  return { kind: 'needs-review', text };
}

/** A step that adds a part. `before` is the schema whose tables may hold rows. */
export function addition(part: Part, sql: string, before: Structure): DraftStep {
  const { kind, name, table, shape, detail } = part;
  const notes: DraftNote[] = [];
  if (before.has(`table \`${table}\``)) {
    if (
      kind === 'column' &&
      detail.notNull &&
      !detail.default &&
      !detail.type?.endsWith('serial')
    ) {
      notes.push(
        review(`${table}.${name} is NOT NULL with no default, so a table with rows refuses it.`),
      );
    } else if (kind === 'constraint' || (kind === 'index' && shape.startsWith('CREATE UNIQUE'))) {
      notes.push(
        review(`Rows of ${table} that break ${name.replace(/\s+/g, ' ')} stop the upgrade.`),
      );
    }
  }
  return { statements: [sql], notes };
}

export function removal({ kind, name, table, drop, shape }: Part): DraftStep {
  const loss = {
    table: `Every row of ${name} is deleted. If it was renamed, use ALTER TABLE ${name} RENAME TO instead.`,
    column: `Every value of ${table}.${name} is deleted. If it was renamed, use RENAME COLUMN instead.`,
    sequence: `The position of ${name} is lost.`,
  }[kind as string];
  const isDerived = kind === 'column' && shape.includes('GENERATED ALWAYS AS (');
  return {
    statements: [drop],
    notes: loss && !isDerived ? [{ kind: 'drops-data', text: loss }] : [],
  };
}

/** The steps that alter a part in place. Empty if only the user can say how. */
export function alteration(have: Part, want: Part): DraftStep[] {
  if (want.kind === 'column') return alterColumn(have, want);
  if (want.kind === 'sequence')
    return [{ statements: [`ALTER SEQUENCE ${want.name} ${want.shape}`] }];
  if (want.kind === 'function') return want.create ? [{ statements: [want.create] }] : [];
  const [old = [], labels = []] = [have.detail.labels, want.detail.labels];
  if (old.length === 0 || labels.filter((label) => old.includes(label)).join() !== old.join())
    return [];
  const statements = labels.flatMap((label, index) => {
    const next = labels.slice(index).find((later) => old.includes(later));
    return old.includes(label)
      ? []
      : `ALTER TYPE ${want.name} ADD VALUE ${label}${next ? ` BEFORE ${next}` : ''}`;
  });
  return [{ statements }];
}

function alterColumn({ detail: have }: Part, { detail: want, table, name }: Part): DraftStep[] {
  const alter = `ALTER TABLE ${table} ALTER COLUMN ${name}`;
  const statements: string[] = [];
  const notes: DraftNote[] = [];
  const isRetyped = have.type !== want.type;
  const isRefilled =
    have.default !== want.default || (isRetyped && !have.default?.startsWith('GENERATED'));
  if (
    isRefilled &&
    have.default &&
    (isRetyped || !want.default?.startsWith('DEFAULT') || !have.default.startsWith('DEFAULT'))
  ) {
    const aspect = /IDENTITY$/.test(have.default)
      ? 'IDENTITY'
      : /^DEFAULT/.test(have.default)
        ? 'DEFAULT'
        : 'EXPRESSION';
    statements.push(`${alter} DROP ${aspect}`);
  }
  if (isRetyped) {
    const type = want.type?.replace(/^serial$/, 'integer').replace(/serial$/, 'int') ?? '';
    // A cast to a type with a length would silently truncate values, so the length is left off.
    const bare = type
      .replace(/\(.*\)| COLLATE .*/g, '')
      .replace(/^(character|bit)(?=$|\[)/, '$1 varying');
    statements.push(`${alter} TYPE ${type} USING ${name}::${bare}`);
    notes.push(
      review(
        `${table}.${name} goes from ${have.type} to ${type}. Check that every value converts without loss.`,
      ),
    );
  }
  if (have.notNull !== want.notNull) {
    statements.push(`${alter} ${want.notNull ? 'SET' : 'DROP'} NOT NULL`);
    if (want.notNull)
      notes.push(review(`Rows in which ${table}.${name} is NULL stop the upgrade.`));
  }
  if (isRefilled && want.default) {
    statements.push(
      `${alter} ${want.default.startsWith('DEFAULT') ? 'SET' : 'ADD'} ${want.default}`,
    );
    if (want.default.endsWith('IDENTITY'))
      notes.push(review(`${table}.${name} counts from 1. RESTART it past the rows that exist.`));
  }
  return statements.length > 0 ? [{ statements, notes }] : [];
}
