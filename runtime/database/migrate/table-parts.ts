import { keywordOf, nameOf, spell, type Word } from './sql-words.js';

interface ColumnParts {
  readonly name: string;
  readonly type: string;
  /** Such as `not null` and `default 0`. */
  readonly traits: string[];
  readonly words: readonly Word[];
}

export interface TableParts {
  readonly columns: ColumnParts[];
  /** Keys, references and checks, alike whether they were written on a column or on the table. */
  readonly constraints: string[];
}

const TABLE_CLAUSE = /^(constraint|primary|unique|check|foreign)$/;
const COLUMN_CLAUSE = /^(constraint|primary|unique|check|references|not|null|default|collate|as)$/;

/** Reads the items between the parentheses of a `CREATE TABLE`. */
export function tableParts(items: readonly (readonly Word[])[], sql: string): TableParts {
  const parts: TableParts = { columns: [], constraints: [] };
  for (const words of items) {
    if (TABLE_CLAUSE.test(keywordOf(words[0]))) {
      parts.constraints.push(...clauses(words, TABLE_CLAUSE).flatMap(constraint));
      continue;
    }
    const name = nameOf(words[0]);
    const traits: string[] = [];
    let type = '';
    for (const clause of clauses(words.slice(1), COLUMN_CLAUSE)) {
      const lead = keywordOf(clause[0]);
      const rest = spell(clause.slice(1));
      if (lead === 'primary') parts.constraints.push(`primary key (${name})${rest.slice(3)}`);
      else if (lead === 'unique') parts.constraints.push(`unique (${name}) ${rest}`.trim());
      else if (lead === 'check') parts.constraints.push(spell(clause));
      else if (lead === 'references')
        parts.constraints.push(reference(`foreign key (${name}) ${spell(clause)}`));
      else if (lead === 'default') traits.push(`default ${defaultValue(clause.slice(1), sql)}`);
      else if (!COLUMN_CLAUSE.test(lead)) type = spell(clause);
      else if (lead !== 'constraint') traits.push(spell(clause).replace(/ virtual$/, ''));
    }
    const said = traits.filter((trait) => !/^(null|default null|collate binary)$/.test(trait));
    parts.columns.push({ name, type, traits: said, words });
  }
  return parts;
}

/** Here, double quotes make a string. */
function defaultValue(words: readonly Word[], sql: string): string {
  const [first] = words;
  if (first?.quoted) return `'${sql.slice(first.start + 1, first.end - 1)}'`;
  return spell(first?.items?.[0] ?? words);
}

/** Splits before each keyword that starts a clause, and not where one only continues it. */
function clauses(words: readonly Word[], starter: RegExp): Word[][] {
  const found: Word[][] = [];
  for (const [index, word] of words.entries()) {
    const keyword = keywordOf(word);
    if (keyword === 'generated' || keyword === 'always') continue;
    const before = keywordOf(words[index - 1]);
    const continues =
      before === 'set' ||
      (keyword === 'null' && /^(not|default)$/.test(before)) ||
      (keywordOf(words[index + 1]) === 'deferrable' && keyword === 'not');
    if (found.length === 0 || (starter.test(keyword) && !continues)) found.push([]);
    found.at(-1)?.push(word);
  }
  return found;
}

function constraint(clause: readonly Word[]): string[] {
  const lead = keywordOf(clause[0]);
  if (lead === 'constraint') return [];
  const text = spell(clause).replace(' autoincrement)', ') autoincrement');
  return [lead === 'foreign' ? reference(text) : text];
}

function reference(text: string): string {
  const action = / on (delete|update) (set \w+|no action|\w+)/g;
  const actions = (text.match(action) ?? []).filter((found) => !found.endsWith('no action'));
  return text.replace(action, '').replace(' not deferrable', '') + actions.sort().join('');
}
