import { isRecord } from '../../config/is-record.js';
import type { TenonConfig } from '../../config/tenon-config.js';
import { code, data, property, tallObject, type Code } from '../../emit/printer/index.js';
import { layOut } from '../../emit/printer/layout.js';

/** The text of a `codegen.ts`, laid out for a person to edit: one part, API, model or entry a line. */
export function printConfig(config: TenonConfig): string {
  const parts = Object.entries(config).map(([key, value]) =>
    property(key, tall(value, key === 'repositories' ? 2 : 1)),
  );
  const body = layOut(code`export default defineConfig(${tallObject(parts)});`, () => '');
  return `import { defineConfig } from 'tenon-codegen';\n\n${body}\n`;
}

function tall(value: unknown, levels: number): Code {
  if (levels === 0 || !isRecord(value)) return data(value);
  return tallObject(
    Object.entries(value).map(([key, inner]) => property(key, tall(inner, levels - 1))),
  );
}
