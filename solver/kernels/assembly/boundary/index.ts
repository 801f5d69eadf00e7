export { buildClusterBases } from './cluster-bases';
export { integrateCurrent } from './currents';
export { applyFactor, coarsenMembers, mergeBlocks } from './factor-levels';
export { drawProbes, findCoupledSpaces, invertDiagonals } from './factor-spaces';
export { multiplyFar, sumVectors, transferCharges } from './far-field';
export { assembleNear, multiplyNear } from './near-field';
export { chooseSkeletons } from './skeletons';
