import { expectTypeOf } from 'vitest';
import type * as Zoo from './expected/apis/zoo/index.js';

type Flat<Type> = { [Key in keyof Type]: Type[Key] };

expectTypeOf<keyof Zoo.HireKeeperArguments['body']['keepers'][number]>().toEqualTypeOf<
  'name' | 'password' | 'shift' | 'pager'
>();
expectTypeOf<keyof Zoo.HireKeeperResult['keepers'][number]>().toEqualTypeOf<
  'id' | 'name' | 'shift' | 'pager'
>();
// A default does not make a field required.
expectTypeOf<{ name: string; password: string }>().toExtend<Zoo.KeeperInput>();
expectTypeOf<Zoo.Login>().toEqualTypeOf<{ password: string }>();
expectTypeOf<Flat<Zoo.Resident>>().toEqualTypeOf<{
  name: string;
  nickname: string;
  age?: number;
  cage?: string;
}>();

export function sound(pet: Zoo.Pet): string | number {
  return pet.kind === 'cat' ? pet.lives : pet.bark;
}

expectTypeOf<Zoo.Van['type']>().toEqualTypeOf<'Van' | 'CampVan'>();
expectTypeOf<Zoo.CampVan['type']>().toEqualTypeOf<'CampVan'>();
expectTypeOf<Zoo.Meal>().toEqualTypeOf<Zoo.Hay | Zoo.Fish>();
expectTypeOf<Zoo.Fish['course']>().toEqualTypeOf<'Fish'>();
expectTypeOf<{ phone: string }>().toExtend<Zoo.Contact>();
expectTypeOf<{ fax: string }>().not.toExtend<Zoo.Contact>();
expectTypeOf<NonNullable<NonNullable<Zoo.Tree['graft']>['graft']>['donor']>().toEqualTypeOf<
  string | undefined
>();
expectTypeOf<{ a: [1, { b: null }] }>().toExtend<Zoo.Json>();
expectTypeOf<Zoo.Left>().toEqualTypeOf<string | number>();
expectTypeOf<Zoo.Nulls>().toEqualTypeOf<{
  listed: string | null;
  flagged: string | null;
  wrapped: Zoo.Named | null;
  either: Zoo.Named | null;
  only: null;
  among: 'a' | 1 | true | null;
}>();
expectTypeOf<Zoo.Counts>().toEqualTypeOf<Record<string, number>>();
expectTypeOf<{ label: string; weight: number }>().toExtend<Zoo.Labelled>();
expectTypeOf<Zoo.Anything>().toEqualTypeOf<Record<string, unknown>>();
expectTypeOf<Zoo.Version>().toEqualTypeOf<'1.10' | '2.0' | 'no' | '2024-01-01'>();
expectTypeOf<Zoo.Size>().toEqualTypeOf<1 | 2>();
expectTypeOf<Zoo.Anchored>().toEqualTypeOf<string>();
