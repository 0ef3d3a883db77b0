import {
  code,
  declared,
  docComment,
  paragraphs,
  property,
  tallObject,
  type Code,
  type Table,
} from '../api/index.js';
import type { UnionShape } from '../shapes.js';
import { ShapeValidators } from './shape-validators.js';
import { z, zodUnion } from './zod.js';

/** A column's union is the user's own type, so its members are not opened to further keys. */
class ColumnValidators extends ShapeValidators {
  protected override union({ members }: UnionShape): Code {
    return zodUnion(members.map((member) => this.of(member)));
  }
}

/** A schema for the rows of each table and view, as the app sees them. */
export function rowValidators(tables: readonly Table[], statesTypes: boolean): Code {
  const validators = new ColumnValidators();
  return paragraphs(
    tables.map(({ rowName, rowType, columns, description }) => {
      const entries = columns.map(({ key, shape }) => property(key, validators.of(shape)));
      const name = declared(`${rowName}Schema`);
      const annotation = statesTypes ? code`: ${z}.ZodType<${rowType}>` : [];
      return code`${docComment(description)}export const ${name}${annotation} = ${z}.object(${tallObject(entries)});`;
    }),
  );
}
