// React Native's `Blob` can neither be made from bytes nor give them, and the files of Expo's
// modules implement `Blob` without extending it. The rest of the runtime handles files through this.
import { decodeText } from './text.js';

export type BlobPiece = string | Blob | ArrayBuffer | ArrayBufferView;

export function isBlob(value: unknown): value is Blob {
  if (typeof value !== 'object' || value === null) return false;
  if (typeof Blob !== 'undefined' && value instanceof Blob) return true;
  return typeof (value as Blob).arrayBuffer === 'function' && 'size' in value;
}

/** Whether `fetch` and `FormData` can be trusted with it as it is. */
export function isStandardBlob(value: unknown): boolean {
  return typeof Blob !== 'undefined' && value instanceof Blob && 'arrayBuffer' in Blob.prototype;
}

export function nameOfBlob(blob: Blob): string | undefined {
  const { name } = blob as Partial<File>;
  return typeof name === 'string' ? name : undefined;
}

/** React Native's own `FormData` takes such an object for a file. Sent as JSON, it would upload nothing. */
export function refuseFileReference(value: unknown): void {
  const { uri, name, type } = Object(value) as Record<string, unknown>;
  if (typeof uri !== 'string' || (name ?? type) === undefined) return;
  if (!/^(file|content|ph|assets-library):/.test(uri)) return;
  throw new TypeError(
    "`{ uri, name, type }` is not a file. Pass `new File(uri)` from 'expo-file-system', or a `Blob`.",
  );
}

export async function bytesOf(piece: BlobPiece): Promise<Uint8Array<ArrayBuffer>> {
  if (typeof piece === 'string') return new TextEncoder().encode(piece);
  if (!isBlob(piece)) return viewOf(piece).slice();
  if (typeof piece.arrayBuffer === 'function') return new Uint8Array(await piece.arrayBuffer());
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(new Uint8Array(reader.result as ArrayBuffer));
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(piece);
  });
}

export function viewOf(bytes: ArrayBuffer | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
}

/** The platform's `Blob`, or its `File` if there is a name, wherever those can hold the pieces. */
export function makeBlob(pieces: readonly BlobPiece[], type = '', name?: string): Blob {
  if (pieces.every((piece) => !isBlob(piece) || isStandardBlob(piece))) {
    try {
      const parts = pieces as BlobPart[];
      const blob = name === undefined ? new Blob(parts, { type }) : new File(parts, name, { type });
      if (isStandardBlob(blob)) return blob;
    } catch {
      // React Native's refuses bytes.
    }
  }
  return new PortableBlob(pieces, type, name);
}

function sizeOf(piece: BlobPiece): number {
  if (typeof piece === 'string') return new TextEncoder().encode(piece).length;
  return isBlob(piece) ? piece.size : piece.byteLength;
}

/** Reads its pieces only when it is read itself. */
class PortableBlob implements Blob {
  readonly size: number;
  readonly type: string;
  readonly name: string | undefined;
  /** A function of its own, which a reactive proxy around the blob leaves alone. */
  readonly bytes: () => Promise<Uint8Array<ArrayBuffer>>;

  constructor(pieces: readonly BlobPiece[], type: string, name?: string, range: number[] = []) {
    const total = pieces.reduce((sum, piece) => sum + sizeOf(piece), 0);
    const [start = 0, end = total] = range.map((at) =>
      at < 0 ? Math.max(total + at, 0) : Math.min(at, total),
    );
    this.size = Math.max(end - start, 0);
    this.type = type;
    this.name = name;
    this.bytes = async () => {
      const parts = await Promise.all(pieces.map(bytesOf));
      const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
      let offset = 0;
      for (const part of parts) {
        whole.set(part, offset);
        offset += part.length;
      }
      return range.length === 0 ? whole : whole.slice(start, end);
    };
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer;
  }

  async text(): Promise<string> {
    return decodeText(await this.bytes());
  }

  slice(start = 0, end = this.size, type = ''): Blob {
    return new PortableBlob([this], type, undefined, [start, end]);
  }

  stream(): ReadableStream<Uint8Array<ArrayBuffer>> {
    return new ReadableStream({
      start: async (controller) => {
        controller.enqueue(await this.bytes());
        controller.close();
      },
    });
  }
}
