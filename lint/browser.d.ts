// What the page uses of browsers from 2023, which TypeScript 4.8 does not yet declare.

interface Array<T> {
  findLastIndex(predicate: (value: T) => unknown): number;
}

interface DecompressionStream extends GenericTransformStream {}

declare var DecompressionStream: {
  prototype: DecompressionStream;
  new (format: 'deflate'): DecompressionStream;
};
