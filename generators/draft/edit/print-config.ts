import { isRecord } from '../../config/is-record.js';
import type { TenonConfig } from '../../config/tenon-config.js';
import { code, data, property, tallObject, type Code } from '../../emit/printer/index.js';
import { layOut } from '../../emit/printer/layout.js';

/** The text of a `codegen.ts`, laid out for a person to edit: one part, API, model or entry a line. */
export function printConfig(config: TenonConfig): string {
  const parts = Object.entries(config).map(([key, value]) => property(key, tallAt([key], value)));
  const body = layOut(code`export default defineConfig(${tallObject(parts)});`, () => '');
  return `import { defineConfig } from 'tenon-codegen';\n\n${body}\n`;
}

/** The value at a path of keys in the config. */
export function tallAt(path: readonly string[], value: unknown): Code {
  return tall(value, Math.max(0, (path[0] === 'repositories' ? 3 : 2) - path.length));
}

function tall(value: unknown, levels: number): Code {
  if (levels === 0 || !isRecord(value)) return data(value);
  return tallObject(
    Object.entries(value).map(([key, inner]) => property(key, tall(inner, levels - 1))),
  );
}
