import { errorAt } from '../diagnostics/diagnostic.js';
import { closestName } from '../diagnostics/did-you-mean.js';
import { apiSchemas, type ApiOptions } from './api-config.js';
import { splitConfig } from './generates-config.js';
import { isRecord } from './is-record.js';
import { parsePart, type Report } from './parse-part.js';
import { sqlSchema } from './sql-config.js';
import {
  appSchema,
  outlineSchema,
  pluginsSchema,
  settingsSchema,
  type Options,
} from './tenon-config.js';

/** An API's name becomes a folder, part of an identifier, and the left side of `api.Operation`. */
const API_NAME = /^\p{L}[\p{L}\p{N}_-]*$/u;

/** Checks what `codegen.ts` exports, and fills in the defaults. */
export function parseConfig(value: unknown, report: Report): Options | undefined {
  const { own, ...theirs } = splitConfig(value, Object.keys(outlineSchema.shape), report);
  const outline = parsePart(outlineSchema, own, [], report);
  if (outline === undefined) return undefined;
  const parts: Readonly<Record<string, unknown>> = outline;
  return {
    settings: parsePart(settingsSchema, parts, [], report) ?? settingsSchema.parse({}),
    sql: parsePart(sqlSchema, parts['sql'] ?? {}, ['sql'], report),
    apis: Object.entries(outline.apis ?? {}).map(([name, api]) => ({
      name,
      options: parseApi(name, api, report),
    })),
    app: parsePart(appSchema, parts, [], report),
    plugins: parsePart(pluginsSchema, parts['plugins'] ?? [], ['plugins'], report) ?? [],
    ...theirs,
  };
}

function parseApi(name: string, api: unknown, report: Report): ApiOptions | undefined {
  const config = ['apis', name];
  if (!API_NAME.test(name)) {
    const message = "An API's name starts with a letter, and holds only letters, digits, - and _.";
    report(errorAt('config/invalid-value', message, { config, onKey: true }));
    return undefined;
  }
  const kinds = Object.keys(apiSchemas);
  const keys = isRecord(api) ? Object.keys(api) : [];
  const kind =
    kinds.find((candidate) => keys.includes(candidate)) ??
    keys.map((key) => closestName(key, kinds)).find((candidate) => candidate !== undefined);
  const schema = kind === undefined ? undefined : apiSchemas[kind];
  if (schema !== undefined) return parsePart(schema, api, config, report);
  const choices = kinds.map((candidate) => `\`${candidate}\``).join(' or ');
  const message = `\`apis.${name}\` must be an object that names its schema under ${choices}.`;
  report(errorAt('config/missing-key', message, { config }));
  return undefined;
}
