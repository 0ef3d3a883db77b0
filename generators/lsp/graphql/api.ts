import type { GraphqlApiOptions } from '../../config/graphql-config.js';
import { DEFAULT_DOCUMENTS } from '../../graphql/index.js';
import { loadSchema, type PlacedSchema } from '../../graphql/schema/load-schema.js';
import type { SourceFile } from '../../ir/source.js';
import type { Inputs } from '../../pipeline/files/inputs.js';
import type { Snapshot } from '../project/snapshot.js';

export interface Api {
  readonly name: string;
  readonly schemaFiles: readonly SourceFile[];
  readonly documents: readonly SourceFile[];
  /** While the schema has an error, it is the last one that had none. */
  readonly placed: PlacedSchema | undefined;
}

const schemas = new Map<string, Pick<Api, 'schemaFiles' | 'placed'>>();

export function graphqlApis({ checked }: Snapshot): Api[] {
  return checked.graphqlApis.map(({ name, options }) => readApi(name, options, checked.inputs));
}

function readApi(name: string, options: GraphqlApiOptions, inputs: Inputs): Api {
  const read = (patterns: readonly string[]): SourceFile[] =>
    inputs.find(patterns).flatMap((path) => inputs.file(path).source ?? []);
  const schemaFiles = read(options.graphql);
  const matched = read(options.documents ?? DEFAULT_DOCUMENTS);
  return {
    name,
    schemaFiles,
    documents: matched.filter((file) => !schemaFiles.includes(file)),
    get placed() {
      const earlier = schemas.get(name);
      const isSame =
        earlier?.schemaFiles.length === schemaFiles.length &&
        earlier.schemaFiles.every(
          ({ path, text }, index) =>
            path === schemaFiles[index]?.path && text === schemaFiles[index].text,
        );
      if (!isSame)
        schemas.set(name, {
          schemaFiles,
          placed: loadSchema(schemaFiles).placed ?? earlier?.placed,
        });
      return schemas.get(name)?.placed;
    },
  };
}
