// `tenon-codegen/plugin`. Every name here is permanent, and Tenon's own plugins use no others.
export { definePlugin, type Plugin, type PluginContext } from './plugin.js';
export type {
  Api,
  Model,
  NamedType,
  Operation,
  Position,
  Project,
  Statement,
  Table,
} from './project.js';
export type { Checks, Field, Shape } from './shape.js';

export { code } from './checked-code.js';
export type { Code } from '../../emit/printer/code.js';
export {
  declared,
  globalName,
  identifier,
  importedType,
  importedValue,
  member,
} from '../../emit/printer/names.js';
export {
  array,
  call,
  data,
  lines,
  object,
  paragraphs,
  property,
  tallObject,
  tallObjectType,
  typeMember,
} from '../../emit/printer/syntax.js';
export { docComment, literal } from '../../emit/printer/text.js';
export { camelCase, pascalCase, toIdentifier } from '../../ir/names.js';
