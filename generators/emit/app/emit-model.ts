import type { InputMapper, Model } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import { rowType } from '../database/emit-tables.js';
import {
  code,
  declared,
  docComment,
  globalName,
  literal,
  nothing,
  paragraphs,
  parentheses,
  group,
  indent,
  join,
  softLine,
  spaceOrLine,
  userType,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { local } from './local.js';
import { mappingCode, parentKeys, readsSource } from './mapping-code.js';
import { apiType, mapperName, modelPath, modelType, sourceType } from './paths.js';
import { neededType } from './source-type.js';

export function picked(utility: 'Pick' | 'Omit', model: string, keys: readonly string[]): Code {
  const members = group(join(keys.map(literal), [spaceOrLine, code`| `]));
  const inside = indent([softLine, modelType(model), code`,`, spaceOrLine, members]);
  return group([globalName(utility), code`<`, inside, softLine, code`>`]);
}

/** A mapper's parameters: the object, and then the columns that its parent gives. */
export function mapperParameters(
  model: string,
  assignments: readonly Assignment[],
  source: Code,
): Code {
  const keys = parentKeys(assignments);
  return parentheses([
    readsSource(assignments) ? code`${local('dto')}: ${source}` : code`_dto: ${source}`,
    keys.length > 0 ? code`${local('parent')}: ${picked('Pick', model, keys)}` : nothing,
  ]);
}

export function emitModel(model: Model, sources: readonly string[]): CodeFile {
  const { name, from, target, assignments, local: unfed, description } = model;
  const own = 'table' in target ? rowType(target.table) : userType(target.type);
  const result = unfed.length > 0 ? picked('Omit', name, unfed) : modelType(name);
  const localNote = unfed.length > 0 ? ' Local columns are left out.' : '';
  return {
    path: modelPath(name),
    sources,
    body: paragraphs([
      code`${docComment(description)}export type ${declared(name)} = ${own};`,
      code`
        ${docComment(`What \`${mapperName(name)}\` reads of a \`${from}\`.`)}export type ${declared(`${name}Source`)} = ${neededType(assignments, modelType(name), true)};

        ${docComment(`Maps a \`${from}\`, or anything else that has its fields.${localNote}`)}export function ${declared(mapperName(name))}${mapperParameters(name, assignments, sourceType(name))}: ${result} {
          return ${mappingCode(assignments, code`dto`, true)};
        }
      `,
      ...model.inputs.map((input) => emitInput(model, input)),
    ]),
  };
}

function emitInput(
  model: Model,
  { name, api, typeName, exportedAs, assignments }: InputMapper,
): Code {
  const keys = keysRead(assignments);
  const taken =
    keys === undefined ? modelType(model.name) : picked('Pick', model.name, [...new Set(keys)]);
  const parameter = keys?.length === 0 ? code`_model: object` : code`${local('model')}: ${taken}`;
  const result = exportedAs === undefined ? nothing : code`: ${apiType(api, exportedAs)}`;
  return code`
    ${docComment(`Maps a \`${model.name}\` to a \`${api}.${typeName}\`.`)}export function ${declared(name)}${parentheses([parameter])}${result} {
      return ${mappingCode(assignments, code`model`, true)};
    }
  `;
}

/** Nothing when a function takes the whole model. */
function keysRead(assignments: readonly Assignment[]): string[] | undefined {
  const each = assignments.map(({ value }) => {
    if (value.kind === 'call') {
      return value.arguments.length === 0
        ? undefined
        : value.arguments.flatMap(({ path }) => path[0]?.key ?? []);
    }
    if (value.kind !== 'field') return [];
    const [first] = value.path;
    return first === undefined && value.conversion.kind === 'object'
      ? keysRead(value.conversion.assignments)
      : [first?.key ?? ''];
  });
  return each.includes(undefined) ? undefined : each.flatMap((keys) => keys ?? []);
}
