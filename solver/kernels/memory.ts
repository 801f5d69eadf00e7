/**
 * Arrays that kernels can reach. The garbage collector does not free them: each belongs to the `Lifetime` that was
 * current when it was made, and must not be used after that ends.
 *
 * One WebAssembly memory holds 4 GiB, so there may be several. `runKernel` bridges between them.
 */
import { SolveError } from '../../src/project/problems.ts';
import { blockSize, Heap, HEAP_BYTES, heapOf } from './heap.ts';

export type KernelArray = Float64Array | Float32Array | Int32Array | Uint8Array;

export interface ArrayType<T> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

export const heaps: Heap[] = [];
let preferred: Heap | undefined;

export const memorySettings = {
  /** How far a memory is filled before another is opened. The rest is kept for arrays copied in from other memories. */
  fillBytes: 3 * 2 ** 30,
};

export class Lifetime {
  static current = new Lifetime();
  readonly arrays = new Set<KernelArray>();
  private readonly children: Lifetime[] = [];

  /** Of its arrays, and its children's. */
  get bytes(): number {
    const own = [...this.arrays].reduce((sum, array) => sum + array.byteLength, 0);
    return this.children.reduce((sum, child) => sum + child.bytes, own);
  }

  /** A lifetime that may end sooner than this one, but not later. */
  child(): Lifetime {
    this.children.push(new Lifetime());
    return this.children.at(-1)!;
  }

  /** Runs `make`, and owns the arrays that it allocates. */
  own<T>(make: () => T): T {
    const outer = Lifetime.current;
    Lifetime.current = this;
    try {
      return make();
    } finally {
      Lifetime.current = outer;
    }
  }

  /** Frees its arrays. It may then own new ones. */
  end(): void {
    for (const child of this.children.splice(0)) child.end();
    for (const array of this.arrays) free(array);
    this.arrays.clear();
  }
}

/** Runs the synchronous `work` and frees what it allocated, except within `keep`. */
export function scoped<T>(work: (keep: <U>(make: () => U) => U) => T): T {
  const outer = Lifetime.current;
  const lifetime = new Lifetime();
  try {
    return lifetime.own(() => work((make) => outer.own(make)));
  } finally {
    lifetime.end();
  }
}

/** Chooses a memory for the next `bytes`, so that arrays that are used together lie together. */
export function reserve(bytes: number): Heap {
  const size = blockSize(bytes);
  const hasRoom = (heap: Heap): boolean => heap.fits(size, memorySettings.fillBytes);
  preferred = preferred && hasRoom(preferred) ? preferred : heaps.find(hasRoom);
  preferred ??= heaps.find((heap) => heap.isEmpty);
  if (!preferred) heaps.push((preferred = new Heap()));
  return preferred;
}

/** An array of zeros. */
export function allocate<T extends KernelArray>(type: ArrayType<T>, length: number): T {
  const array = allocateIn(reserve(length * type.BYTES_PER_ELEMENT), type, length);
  Lifetime.current.arrays.add(array);
  return array;
}

export const zeros = (length: number): Float64Array => allocate(Float64Array, length);

/** A copy that kernels can reach. */
export function share<T extends KernelArray>(source: T): T {
  const array = copyInto(reserve(source.byteLength), source);
  Lifetime.current.arrays.add(array);
  return array;
}

/** A copy that no lifetime owns; the caller must `free` it. */
export function copyInto<T extends KernelArray>(heap: Heap, source: T): T {
  const array = allocateIn(heap, source.constructor as ArrayType<T>, source.length, true);
  array.set(source);
  return array;
}

function allocateIn<T extends KernelArray>(heap: Heap, type: ArrayType<T>, length: number, toBeOverwritten = false): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (!heap.fits(blockSize(bytes), HEAP_BYTES)) {
    throw new SolveError({ path: 'mesh', message: 'The model is too large for the solver. Use a coarser mesh.' });
  }
  const address = heap.take(bytes, toBeOverwritten);
  return new type(heap.memory.buffer, address, length);
}

export function free(array: KernelArray): void {
  heapOf(array)!.giveBack(array.byteOffset, array.byteLength);
}
