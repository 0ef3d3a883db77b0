import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';

/** One way in which a body may be written. */
export interface Media {
  /** As the document spells it. */
  readonly type: string;
  readonly schema: Node | undefined;
  /** The schema of each item of a stream. */
  readonly itemSchema?: Node | undefined;
  readonly encoding?: Node | undefined;
}

export type MediaKind = 'json' | 'form' | 'multipart' | 'events' | 'text' | 'any' | 'binary';

/** The type without its parameters, in lower case. */
export function essenceOf(type: string): string {
  return type.replace(/;.*/s, '').trim().toLowerCase();
}

export function mediaKind(type: string): MediaKind {
  const essence = essenceOf(type);
  if (/[/+]json$|\/x-amz-json/.test(essence)) return 'json';
  if (essence === 'application/x-www-form-urlencoded') return 'form';
  if (essence.startsWith('multipart/')) return 'multipart';
  if (essence === 'text/event-stream') return 'events';
  if (essence === '*/*' || essence === 'application/*') return 'any';
  const isText = /^text\/|^application\/(.*[+-])?(xml|yaml|ndjson|jsonl|javascript|jwt|sql)$/;
  return isText.test(essence) ? 'text' : 'binary';
}

/** JSON Lines and JSON text sequences, under any of their names. */
export function isLines(type: string): boolean {
  return /[/+-](ndjson|jsonl|json-?lines|json-seq|ldjson|json-stream|stream\+json)$/.test(
    essenceOf(type),
  );
}

/** The `content` of a body, a response or a parameter. */
export function contentOf(node: Node, { description }: Root): Media[] {
  return description.entriesOf(description.follow(node.get('content'))).map((entry) => {
    const media = description.follow(entry);
    return {
      type: entry.key,
      schema: media?.get('schema'),
      itemSchema: media?.get('itemSchema'),
      encoding: media?.get('encoding'),
    };
  });
}

/** Version 2.0 lists media types apart from the schema, on the operation or on the document. */
export function swaggerTypes(key: 'consumes' | 'produces', operation: Node, root: Root): string[] {
  const types = root.description.itemsOf(operation.get(key) ?? root.node.get(key));
  return types.length > 0 ? types.map(({ spelling }) => spelling) : ['application/json'];
}
