import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { SqlFunction, TypedValue } from '../../ir/database.js';
import { compareText } from '../../ir/names.js';
import type { FunctionRule } from '../infer/dialect.js';
import { scalar } from '../infer/function-rules.js';
import { UNKNOWN } from '../infer/value-types.js';
import type { Report } from '../schema-database.js';
import { resolveType, UnknownType } from './resolve-type.js';

/** The signatures of `sql.functions`. */
export function declaredFunctions({ functions, types }: SqlOptions, report: Report): SqlFunction[] {
  const resolve = (text: string, ...keys: (string | number)[]): TypedValue => {
    const typed = resolveType(text, { types, storage: 'text' });
    if (!(typed instanceof UnknownType)) return typed;
    report(
      errorAt(
        'sql/unknown-type',
        typed.message,
        { config: ['sql', 'functions', ...keys] },
        typed.hint,
      ),
    );
    return { type: UNKNOWN, nullable: true };
  };
  return Object.entries(functions)
    .sort(([a], [b]) => compareText(a, b))
    .map(([name, { parameters, returns }]) => ({
      name,
      parameters: parameters.map((text, index) => resolve(text, name, 'parameters', index)),
      returns: resolve(returns, name, 'returns'),
    }));
}

/**
 * The inference rule for a declared function. A NULL for a non-nullable parameter gives NULL, as
 * with most built-in functions.
 */
export function ruleOfFunction({ parameters, returns }: SqlFunction): FunctionRule {
  const rule = scalar(
    returns.type,
    parameters.map(({ type }) => type),
    (args) =>
      returns.nullable || args.some((arg, index) => arg.nullable && !parameters[index]?.nullable),
  );
  const takesNull = parameters.flatMap(({ nullable }, index) => (nullable ? index : []));
  return { ...rule, takesNull, volatile: true };
}
