export {
  code,
  group,
  indent,
  newline,
  nothing,
  softLine,
  spaceOrLine,
  trusted,
  type Code,
  type ModuleRef,
} from './code.js';
export * from './names.js';
export type { CodeFile } from './print-file.js';
export * from './syntax.js';
export { docComment, exactTemplate, indentedTemplate, literal } from './text.js';
