// The records of bem/hierarchical/, field for field.

/** A leaf of the tree. In a vector its fluxes come first and then its potentials, both padded. */
@unmanaged
@final
export class Leaf {
  firstPanel: i32;
  endPanel: i32;
  start: i32;
  fluxes: i32;
  potentials: i32;
}

/** A dense block between two clusters. One on the diagonal stands for itself plus its transpose. */
@unmanaged
@final
export class Block {
  row: i32;
  column: i32;
  offset: i32;
  width: i32;
}

/** A cluster and an image of another that is far from it. */
@unmanaged
@final
export class FarPair {
  row: i32;
  column: i32;
  image: i32;
}

/** A cluster's points of interpolation. They and their charges begin at `start`, and its matrix at `offset`. */
@unmanaged
@final
export class Skeleton {
  rank: i32;
  start: i32;
  offset: i32;
}

/** A cluster on one level of D's factor. From `start` on, all are offsets. */
@unmanaged
@final
export class Member {
  cluster: i32;
  size: i32;
  rank: i32;
  /** Its blocks, as a range of a list of blocks. */
  firstBlock: i32;
  endBlock: i32;
  /** In the level's vector, and in the next one's. */
  start: i32;
  coarseStart: i32;
  /** Of each of its temporary squares. */
  square: i32;
  /** Of the currents on its skeleton: for its unknowns, for its coarse unknowns, and among its parent's. */
  currents: i32;
  coarseCurrents: i32;
  parentCurrents: i32;
  /** Of T, in strips of four rows that end at the diagonal, and then Qᵀ. */
  kept: i32;
}

/** A block of the next level, with ranges of the blocks and far pairs that it is made of. */
@unmanaged
@final
export class Merge {
  offset: i32;
  width: i32;
  firstBlock: i32;
  endBlock: i32;
  firstPair: i32;
  endPair: i32;
}

/** The doubles of a cluster's box: its centre, its half sides, and the distance from which on a source is far. */
export const BOX_REALS = 7;
export const MARGIN = 6;

/** The parts of the symmetric matrix [V, K; Kᵀ, D] that a product applies. */
export const WITH_V = 1;
export const WITH_K = 2;
export const WITH_KT = 4;
export const WITH_D = 8;
