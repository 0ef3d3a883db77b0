import type { Node } from 'libpg-query';
import type { ValueType } from '../../../ir/database.js';
import { weighUses } from '../../infer/parameter-uses.js';
import type { DescribedTypes } from '../../schema-database.js';
import { itemsIndex } from '../array-rules.js';
import { NO_NAME } from '../lower/column-name.js';
import type { Description } from '../engine.js';
import type { SchemaContext } from '../schema-context.js';
import { bodyOf, findAll, nameOf, withoutCasts } from '../nodes.js';
import { reconcile } from './type-map.js';
import { quoteName } from '../../text/tokens.js';

/** Combines the types that PostgreSQL reports for a statement with what inference finds. */
export function describedTypes(
  { parameters, columns }: Description,
  statement: Node | undefined,
  context: SchemaContext,
): DescribedTypes {
  const { catalog, withDefault } = context;
  const argumentNames = namesOfArguments(statement, context);
  const settle = (name: string, inferred: ValueType | undefined): ValueType =>
    withDefault(name, reconcile(catalog.types.valueType(name), inferred));
  return {
    column(index, output) {
      const { name = NO_NAME, type = 'text' } = columns[index] ?? {};
      const value = {
        type: withDefault(type, reconcile(catalog.types.resultType(type), output.value.type)),
        nullable: output.value.nullable,
      };
      const unnamed = name === NO_NAME ? { suggestedKey: undefined } : undefined;
      const { star } = output;
      const present = (): typeof value => ({
        ...value,
        nullable: star?.present().nullable ?? true,
      });
      return { ...output, name, unnamed, value, ...(star && { star: { ...star, present } }) };
    },
    parameter(index, uses) {
      const name = parameters[index] ?? 'text';
      const whole = weighUses(uses?.of(index) ?? []);
      const items = weighUses(uses?.of(itemsIndex(index)) ?? []);
      const described = catalog.types.valueType(name);
      let inferred = whole.type;
      if (described.kind === 'array' && inferred?.kind !== 'array' && inferred?.kind !== 'custom') {
        inferred = {
          kind: 'array',
          item: items.type ?? described.item,
          nullableItems: items.nullable,
        };
      }
      return {
        type: settle(name, inferred),
        name: argumentNames.get(index) ?? items.name,
        sqlType: asSql(name),
      };
    },
  };
}

/** For each placeholder that is an argument of the user's own function, that argument's name. */
function namesOfArguments(
  statement: Node | undefined,
  { catalog }: SchemaContext,
): Map<number, string> {
  const names = new Map<number, string>();
  for (const call of [...findAll(statement, 'FuncCall'), bodyOf(statement, 'CallStmt')?.funccall]) {
    const [only, ...more] = catalog.functions.own(nameOf(call?.funcname));
    call?.args?.forEach((arg, position) => {
      const named = bodyOf(arg, 'NamedArgExpr');
      const number = bodyOf(withoutCasts(named?.arg ?? arg), 'ParamRef')?.number;
      const name = named?.name ?? (more.length === 0 ? only?.inputs[position] : undefined);
      if (number && name) names.set(number - 1, name);
    });
  }
  return names;
}

/** A type's name as a cast must spell it. Unquoted, `char` and `bit` would mean a length of one. */
export function asSql(typeName: string): string {
  return typeName.replace(/[^.[\]]+/g, (name) =>
    /^[a-z_][a-z\d_]*$/.test(name) && !/^(char|bit|user|order|group)$/.test(name)
      ? name
      : quoteName(name),
  );
}
