export { buildClusterBases } from './cluster-bases';
export { integrateCurrent } from './currents';
export { applyFactor, coarsenMembers, drawProbes, findCoupledSpaces, invertDiagonals, mergeBlocks } from './factor';
export { multiplyFar, sumVectors, transferCharges } from './far-field';
export { assembleNear, multiplyNear } from './near-field';
export { chooseSkeletons } from './skeletons';
