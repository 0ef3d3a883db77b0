import { joinMultipart, partHead, type Part } from '../transport/multipart.js';
import { isBlob, isStandardBlob, nameOfBlob, refuseFileReference } from '../values/blobs.js';
import { writeJson } from '../values/write-json.js';

interface WrittenRequest {
  readonly body: string | FormData | Blob;
  readonly type: string | undefined;
}

/** JSON, or with files in it a GraphQL multipart request. */
export function writeRequest(fields: object, idempotencyKey: string | undefined): WrittenRequest {
  const { json, files } = withoutFiles(fields);
  if (files.length === 0) return { body: json, type: 'application/json' };
  const map = JSON.stringify({ ...files.map(({ path }) => [path]) });
  if (idempotencyKey === undefined && files.every(({ file }) => isStandardBlob(file))) {
    const form = new FormData();
    form.append('operations', json);
    form.append('map', map);
    files.forEach(({ file }, index) => form.append(String(index), file));
    return { body: form, type: undefined };
  }
  // `fetch` would give a form a new boundary at each attempt, and cannot read a device's file.
  const parts = files.map(({ file }, index): Part => {
    const type = file.type || 'application/octet-stream';
    return [partHead(String(index), type, nameOfBlob(file) ?? 'blob'), file];
  });
  const { content, boundary } = joinMultipart(
    [[partHead('operations'), json], [partHead('map'), map], ...parts],
    idempotencyKey ?? String(Math.random()),
  );
  return { body: content, type: `multipart/form-data; boundary=${boundary}` };
}

/** Keys keep their order, which can be the meaning of a JSON scalar such as a sort order. */
function withoutFiles(fields: object): { json: string; files: { path: string; file: Blob }[] } {
  const files: { path: string; file: Blob }[] = [];
  const prefixes = new Map<unknown, string>();
  const json = writeJson(fields, (holder, key, value) => {
    // A file may have a `toJSON`, which `value` is the result of.
    const given = holder[key];
    if (typeof given !== 'object' || given === null) return value;
    const path = (prefixes.get(holder) ?? '') + key;
    if (isBlob(given)) {
      files.push({ path, file: given });
      return null;
    }
    // A JSON variable with more in it may well describe a file that is not to be sent.
    if (Object.keys(given).sort().join() === 'name,type,uri') refuseFileReference(given);
    prefixes.set(value, given === fields ? '' : `${path}.`);
    return value;
  });
  return { json, files };
}
