import { setFlagsFromString } from 'node:v8';

/** Call it before loading any of PostgreSQL's WebAssembly, whether the engine or the parser. */
export function favourWasmStartUp(): void {
  // V8 would spend more time optimising that code than a build spends running it.
  setFlagsFromString('--wasm-tiering-budget=2000000000');
  // Most of it never runs, so it need not be checked either.
  setFlagsFromString('--wasm-lazy-validation');
}
