// Every kernel takes (part, parts, …) and does its share of the work. Arrays arrive as addresses.
export * from './boundary/index';
export * from './cell-matrices';
export * from './cells';
export * from './cholesky-factor';
export * from './cholesky-plan';
export * from './cholesky-solve';
export * from './dissection';
export * from './entities';
export * from './incomplete';
export * from './interpolation';
export * from './nodal';
export * from './product';
export * from './recorded-product';
export * from './source-tree';
export * from './sparse';
export * from './sweeps';
export * from './vector';
