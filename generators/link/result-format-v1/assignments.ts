import type { Assignment, Conversion, FieldValue, Step } from '../../ir/mapping.js';
import { shapeV1, userExportV1, type Protocol } from './shapes.js';

export function assignmentV1({ key, value, omitted }: Assignment, protocol: Protocol): object {
  return { key, value: valueV1(value, protocol), omitted };
}

function valueV1(
  value: Assignment['value'] | NonNullable<FieldValue['otherwise']>,
  protocol: Protocol,
): object {
  switch (value.kind) {
    case 'field':
      return {
        kind: 'field',
        path: value.path.map(stepV1),
        conversion: conversionV1(value.conversion, protocol),
        otherwise: value.otherwise && valueV1(value.otherwise, protocol),
      };
    case 'constant':
      return {
        kind: 'constant',
        value: value.value,
        conversion: conversionV1(value.conversion, protocol),
      };
    case 'call':
      return {
        kind: 'call',
        map: userExportV1(value.map),
        arguments: value.arguments.map(({ path, accepts }) => ({
          path: path.map(stepV1),
          accepts: accepts && shapeV1(accepts, protocol),
        })),
      };
    case 'parent':
      return { kind: 'parent' };
    case 'throw':
      return { kind: 'throw' };
  }
}

function stepV1({ key, optional, nullable }: Step): object {
  return { key, optional, nullable };
}

function conversionV1(conversion: Conversion, protocol: Protocol): object {
  const accepts = 'accepts' in conversion ? shapeV1(conversion.accepts, protocol) : undefined;
  switch (conversion.kind) {
    case 'decode':
      return { kind: 'decode', adapter: userExportV1(conversion.adapter), accepts };
    case 'lookup':
      return { kind: 'lookup', pairs: conversion.pairs, accepts };
    case 'model':
      return { kind: 'model', name: conversion.name };
    case 'brand':
      return { kind: 'brand', inner: conversionV1(conversion.inner, protocol) };
    case 'list':
      return {
        kind: 'list',
        item: conversionV1(conversion.item, protocol),
        nullableItems: conversion.nullableItems,
      };
    case 'object':
      return {
        kind: 'object',
        assignments: conversion.assignments.map((inner) => assignmentV1(inner, protocol)),
      };
    default:
      return { kind: conversion.kind, accepts };
  }
}
