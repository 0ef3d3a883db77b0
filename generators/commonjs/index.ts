// `tenon-codegen`, for a loader that cannot require an ES module.
import type * as Toolkit from '../index.js';
import { importToolkit } from './import-toolkit.js';

export const defineConfig: typeof Toolkit.defineConfig = (config) => config;

export const generate: typeof Toolkit.generate = async (...given) =>
  (await importToolkit<typeof Toolkit>('index')).generate(...given);
