/** Preconditioners for systems of several fields, or of several stages of one. */
import { zeros } from '../kernels/memory.ts';
import type { Operator } from '../linalg/operator.ts';
import { mix, split } from '../linalg/vectors.ts';

/** Each block acts on the next part of the vector. */
export const blockDiagonal = (blocks: Operator[]): Operator => ({
  size: blocks.reduce((sum, { size }) => sum + size, 0),
  apply(input, output) {
    let start = 0;
    for (const block of blocks) {
      block.apply(input.subarray(start, start + block.size), output.subarray(start, start + block.size));
      start += block.size;
    }
  },
});

/** The Kronecker product of a small matrix over the stages and an operator on one stage. */
export function acrossStages(mixing: number[][], inner: Operator): Operator {
  const mixed = zeros(inner.size);
  return {
    size: mixing.length * inner.size,
    apply: (input, output) =>
      split(output, mixing.length).forEach((part, s) =>
        inner.apply(mix(mixing[s], split(input, mixing.length), mixed), part),
      ),
  };
}
