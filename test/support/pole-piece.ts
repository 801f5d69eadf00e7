/** Half of a window-frame gap on a tiny mesh: a flat pole 10 over the mid-plane, with a region of air under it. */
export const polePiece = (changes = {}) => ({
  format: 1,
  name: 'Pole',
  dimension: 'planar',
  lengthUnit: 'mm',
  parameters: { current: '500 A' },
  materials: { iron: { relativePermeability: 1000 } },
  exterior: { type: 'fluxNormal', shape: { type: 'rectangle', min: [-60, 0], max: [60, 40] } },
  mesh: { refinement: 0.4 },
  bodies: [
    { name: 'pole', material: 'iron', shape: { type: 'rectangle', min: [-20, 10], max: [20, 40] } },
    ...[1, -1].map((sign) => ({
      name: sign > 0 ? 'go' : 'return',
      material: 'copper',
      shape: { type: 'rectangle', min: [35 * sign - 5, 22], max: [35 * sign + 5, 34] },
      coil: { turns: 1, current: sign > 0 ? 'current' : '-current' },
    })),
    { name: 'region', material: 'air', shape: { type: 'rectangle', min: [-12, 0], max: [12, 4] } },
  ],
  ...changes,
});
