import { code as template, type Code } from '../../emit/printer/code.js';

/**
 * A template of TypeScript. Its values are `Code`, never strings, so that text from an input cannot
 * pass as code. The margin that its lines share is dropped.
 */
export function code(parts: TemplateStringsArray, ...values: readonly Code[]): Code {
  // A plugin is not type-checked when it loads.
  const bare = values.findIndex((value) => typeof value !== 'object' || value === null);
  if (bare === -1) return template(parts, ...values);
  const given = JSON.stringify(values[bare]);
  throw new TypeError(`\`code\` was given ${given}; wrap it in \`literal\` or \`identifier\``);
}
