import type { Embed, ResultColumn } from '../../ir/database.js';
import {
  code,
  literal,
  property,
  tallObject,
  tallObjectType,
  typeMember,
  type Code,
} from '../printer/index.js';
import { localName } from './local-name.js';
import { decodeValue } from './decode-value.js';
import { valueType } from '../types/value-type.js';

/** The columns of a table or of a result, by position. */
export interface RowShape {
  readonly columns: readonly (ResultColumn & { readonly description?: string })[];
  readonly embeds?: readonly Embed[];
}

interface Field {
  readonly column: RowShape['columns'][number];
  readonly position: number;
}

type Entry = Field | { readonly embed: Embed; readonly fields: Field[] };

/** The body of the row's interface. */
export function rowMembers(shape: RowShape): Code {
  return membersOf(entries(shape));
}

/** An object literal that decodes the array `row`. */
export function rowLiteral(shape: RowShape): Code {
  return literalOf(entries(shape), '');
}

/** A nested row stands where its first column does. */
function entries({ columns, embeds = [] }: RowShape): Entry[] {
  const found: Entry[] = [];
  const nested = new Map<Embed, Field[]>();
  for (const [position, column] of columns.entries()) {
    const embed = embeds.find(({ key }) => key === column.embed);
    let fields = embed && nested.get(embed);
    if (embed && !fields) {
      nested.set(embed, (fields = []));
      found.push({ embed, fields });
    }
    (fields ?? found).push({ column, position });
  }
  return found;
}

function membersOf(row: readonly Entry[]): Code {
  return tallObjectType(
    row.map((entry) => {
      if ('column' in entry) {
        const { key, type, nullable, description } = entry.column;
        return typeMember(key, valueType(type, nullable), { description });
      }
      const { key, witness } = entry.embed;
      const type = membersOf(entry.fields);
      return typeMember(key, witness === undefined ? type : code`${type} | null`);
    }),
  );
}

function literalOf(row: readonly Entry[], prefix: string): Code {
  return tallObject(
    row.map((entry) => {
      if ('column' in entry) {
        const { column, position } = entry;
        return property(column.key, decodeValue(column, cell(position), prefix + column.key));
      }
      const { key, witness } = entry.embed;
      const nested = literalOf(entry.fields, `${key}.`);
      return property(
        key,
        witness === undefined ? nested : code`${cell(witness)} === null ? null : ${nested}`,
      );
    }),
  );
}

function cell(position: number): Code {
  return code`${localName('row')}[${literal(position)}]`;
}
