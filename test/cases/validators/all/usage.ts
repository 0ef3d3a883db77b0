import { expectTypeOf } from 'vitest';
import type { z } from 'zod';
import type { Filter, Key } from './expected/apis/bakery/index.js';
import type { FilterSchema, KeySchema } from './expected/apis/bakery/validators.js';
import type { Order, OrderUpload } from './expected/apis/store/index.js';
import type { OrderSchema, OrderUploadSchema } from './expected/apis/store/validators.js';
import type { CakeRowSchema } from './expected/database/validators.js';
import type { CakeRow } from './expected/index.js';

// What a schema lets through can be used as the generated type.
expectTypeOf<z.output<typeof OrderSchema>>().toExtend<Order>();
expectTypeOf<z.output<typeof OrderUploadSchema>>().toExtend<OrderUpload>();
expectTypeOf<z.output<typeof FilterSchema>>().toExtend<Filter>();
expectTypeOf<z.output<typeof KeySchema>>().toExtend<Key>();
expectTypeOf<z.output<typeof CakeRowSchema>>().toEqualTypeOf<CakeRow>();
