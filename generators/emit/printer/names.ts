import { isIdentifier, isPropertyName } from '../../ir/names.js';
import type { UserExport } from '../../ir/source.js';
import { code, trusted, type Code, type ModuleRef } from './code.js';
import { literal } from './text.js';

const RUNTIME: ModuleRef = { package: 'tenon-codegen/runtime/v1' };

/** A local name, or a use of one that this file declares. */
export function identifier(name: string): Code {
  return trusted(checked(name));
}

/** A top-level name where it is declared. Imports and globals give way to it. */
export function declared(name: string): Code {
  return { kind: 'declared', name: checked(name) };
}

/** A global such as `Promise`, still reachable when the file declares that name. */
export function globalName(name: string): Code {
  return { kind: 'global', name };
}

/** Printing it imports it; from the file being printed, it is just the name. */
export function importedValue(from: ModuleRef, name: string): Code {
  return { kind: 'imported', from, name: checkedProperty(name), typeOnly: false };
}

export function importedType(from: ModuleRef, name: string): Code {
  return { kind: 'imported', from, name: checkedProperty(name), typeOnly: true };
}

export function runtimeValue(name: string): Code {
  return importedValue(RUNTIME, name);
}

export function runtimeType(name: string): Code {
  return importedType(RUNTIME, name);
}

export function userValue({ module, name }: UserExport): Code {
  return importedValue({ user: module }, name);
}

export function userType({ module, name }: UserExport): Code {
  return importedType({ user: module }, name);
}

/** A module's quoted specifier, for a re-export. */
export function specifier(from: ModuleRef): Code {
  return { kind: 'specifier', from };
}

/** A key in an object type. */
export function typeKey(name: string): Code {
  return isPropertyName(name) ? trusted(name) : literal(name);
}

/** A key in an object literal, where a plain `__proto__` would set the prototype. */
export function valueKey(name: string): Code {
  return name === '__proto__' ? code`[${literal(name)}]` : typeKey(name);
}

/** `target.name`, or `target['odd name']`. */
export function member(target: Code, name: string): Code {
  return isPropertyName(name) ? [target, trusted(`.${name}`)] : code`${target}[${literal(name)}]`;
}

function checked(name: string): string {
  if (!isIdentifier(name)) throw new Error(`${JSON.stringify(name)} is not an identifier.`);
  return name;
}

function checkedProperty(name: string): string {
  if (!isPropertyName(name)) throw new Error(`${JSON.stringify(name)} is not an export name.`);
  return name;
}
