import type { Endpoint, ObjectShape, Shape } from '../../ir/api.js';

/** `other` is a write whose effect on rows cannot be told in advance. */
export type Role = 'list' | 'byId' | 'create' | 'update' | 'remove' | 'other';

export const ROLES: readonly Role[] = ['list', 'byId', 'create', 'update', 'remove', 'other'];

/** An argument that says which row, or whose rows, a route is about. */
export interface Parameter {
  /** Such as `path.index` or `input.issueId`. */
  readonly path: string;
  readonly name: string;
  readonly shape: Shape;
  /** What it picks one of, in the singular: `issue` for `/issues/{index}`. */
  readonly noun: string;
  /** The `id` of the resource whose item it names, if it names one. */
  readonly resource?: string;
}

/** An object type of the API. One that is written in place has no name. */
export interface ObjectType {
  readonly name: string | undefined;
  readonly shape: ObjectShape;
}

/** Where a result has the objects that its route is about. */
export interface Found {
  /** The fields that lead to them, through any envelope. */
  readonly path: readonly string[];
  /** For a list, the fields that lead to it. */
  readonly items?: readonly string[];
  /** More than one for a union. */
  readonly types: readonly [ObjectType, ...ObjectType[]];
}

export interface Route {
  readonly role: Role;
  readonly endpoint: Endpoint;
  /** The operation's name. For GraphQL, the name wanted for the operation to draft. */
  readonly operation: string;
  /** The arguments that name its parents, outermost first. */
  readonly scope: readonly Parameter[];
  /** The argument that names its row. */
  readonly item?: Parameter | undefined;
  readonly found: Found | undefined;
  /** GraphQL only: the field under the root field that has the list or the row. */
  readonly nested?: string;
}

/** A collection, its items, and their writes. */
export interface Resource {
  readonly id: string;
  /** In the singular. */
  readonly noun: string;
  readonly routes: readonly Route[];
  /** How many of the API's routes share its outermost parent. It breaks ties. */
  readonly weight: number;
}

export interface Skipped {
  readonly route: string;
  readonly reason: string;
}

export function routeOf({ routes }: Resource, role: Role): Route | undefined {
  return routes.find((route) => route.role === role);
}
