import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choicesOf, gripsOf, withChoicesMoved } from '../../../renderer/sketch/choices.ts';
import { progressOf } from '../../../renderer/sketch/draft.ts';
import { figureOf } from '../../../renderer/sketch/figure.ts';
import { gaugeFor } from '../../../renderer/sketch/gauge.ts';
import { handlesOf, pulled, settled } from '../../../renderer/sketch/handles.ts';
import { bodyDrawing } from '../../../renderer/sketch/items.ts';
import { merged, withCorner, withFillet, withoutCorner, withoutPart } from '../../../renderer/sketch/outline-edits.ts';
import { movedBack } from '../../../renderer/sketch/plane.ts';
import { landmarksOf, snapped } from '../../../renderer/sketch/snap.ts';
import { readTyped } from '../../../renderer/sketch/typed.ts';
import { fromPixel, gridSteps, pathData, tileFor, toPixel, zoomed } from '../../../renderer/sketch/view.ts';
import { distance } from '../../../src/project/vector.ts';

const gauge = gaugeFor({ lengthUnit: 'mm', parameters: { a: 10, b: '2 cm' } });
const square = { type: 'rectangle', min: [0, 0], max: ['a', 'b'] };
const seeded = { seed: 7, numRuns: 200 };
const between = (min, max) => fc.double({ min, max, noNaN: true });
const handle = (shape, label) => handlesOf(shape, gauge).find((candidate) => candidate.label === label);
const pull = (shape, label, [x, y], step?) =>
  settled(pulled(shape, handle(shape, label), [x, y, 0], gauge, step), shape, gauge);
const itemsOf = ({ bodies }) =>
  bodies.map((body, i) => ({
    path: ['bodies', i],
    name: '',
    drawing: bodyDrawing(body, { gauge, isRevolved: false }),
  }));

describe('handles', () => {
  it('add an offset to an expression, and take it off again', () => {
    const wider = pull(square, 'Corner 3', [12.5, 20]);
    expect(wider).toEqual({ ...square, max: ['a + 2.5', 'b'] });
    expect(pull(wider, 'Right side', [10, 3])).toEqual(square);
  });

  it('turn a rectangle inside out when pulled past its other side', () => {
    expect(pull(square, 'Left side', [15, 0])).toEqual({ ...square, min: ['a', 0], max: [15, 'b'] });
  });

  it('set radii and fillets in round steps', () => {
    const ring = { type: 'circle', center: [1, 1], radius: 'a', innerRadius: 2 };
    expect(pull(ring, 'Radius', [10, 10], 0.5)).toEqual({ ...ring, radius: 'a + 2.5' });
    const rounded = withFillet(square, 0, 2);
    expect(distance(handle(rounded, 'Fillet 1').at, [2, 2, 0])).toBeCloseTo(2);
    expect(pull(rounded, 'Fillet 1', [1.2, 1.2], 1)).toEqual(withFillet(square, 0, 4));
  });

  it('keep an arc about a centre sound when its end moves', () => {
    const sector = { type: 'outline', points: [[0, 0], ['a', 0], { at: [0, 'a'], center: [0, 0] }] };
    fc.assert(
      fc.property(between(5, 20), between(-3, 0), (x, y) => !figureOf(pull(sector, 'Corner 2', [x, y]), gauge).fault),
      { ...seeded, numRuns: 40 },
    );
  });

  it('land where they are dragged, inside turned and mirrored parts', () => {
    const triangle = {
      type: 'polygon',
      points: [
        [0, 0],
        ['a', 0],
        [0, 'b / 2'],
      ],
    };
    fc.assert(
      fc.property(between(-360, 360), between(-50, 50), between(-50, 50), (angle, x, y) => {
        const cornerOf = (inner) => {
          const turned = { type: 'rotate', angle, center: [3, 'a'], shape: { type: 'move', by: [1, 2], shape: inner } };
          const project = {
            bodies: [{ shape: { type: 'mirror', normal: [1, 2], point: [4, 0], shape: turned } }],
          };
          return gripsOf({ item: itemsOf(project)[0] }, project, gauge).find(
            (grip) => grip.handle.label === 'Corner 2',
          );
        };
        const grip = cornerOf(triangle);
        const next = pulled(grip.entry, grip.handle, movedBack(grip.frame, [x, y, 0]), gauge);
        expect(distance(cornerOf(next).at, [x, y, 0])).toBeLessThan(1e-8);
        expect(next.points[1][0]).toMatch(/^a/);
      }),
      seeded,
    );
  });
});

describe('edits', () => {
  it('insert and delete corners, keeping expressions', () => {
    const split = withCorner(square, 2, [10, 10, 0]);
    expect(split).toEqual({
      type: 'polygon',
      points: [
        [0, 0],
        ['a', 0],
        ['a', 10],
        ['a', 'b'],
        [0, 'b'],
      ],
    });
    expect(withoutCorner(split, 0)).toEqual({ type: 'polygon', points: split.points.slice(1) });
    const path = { type: 'path', points: [[0, 0], { at: [2, 0], through: [1, 1] }, [3, 3]] };
    expect(withoutCorner(path, 0)).toEqual({
      type: 'path',
      points: [
        [2, 0],
        [3, 3],
      ],
    });
  });

  it('add to, cut from and take out of a shape', () => {
    const [a, b, c] = [1, 2, 3].map((radius) => ({ type: 'circle', center: [0, 0], radius }));
    expect(merged({ type: 'union', of: [] }, a, 'cut')).toBe(a);
    const cut = merged(merged(merged(undefined, c, 'add'), a, 'cut'), b, 'cut');
    expect(cut).toEqual({ type: 'difference', of: [c, a, b] });
    expect(
      withoutPart(cut, [
        ['of', 1],
        ['of', 2],
      ]),
    ).toBe(c);
    expect(withoutPart(cut, [['of', 0]])).toBeUndefined();
  });

  it('move a part along the axes of the sketch, and once only if its body is selected too', () => {
    const project = { lengthUnit: 'mm', bodies: [{ shape: { type: 'rotate', angle: 90, shape: square } }] };
    const [whole, part] = [
      ['bodies', 0],
      ['bodies', 0, 'shape', 'shape'],
    ];
    const moved = (...paths) => withChoicesMoved(project, choicesOf(itemsOf(project), paths), [0, 5, 0]);
    expect(moved(part).bodies[0].shape).toMatchObject({ shape: { min: [5, 0], max: ['a + 5', 'b'] } });
    expect(itemsOf(moved(whole, part))[0].drawing.bounds.max[1]).toBeCloseTo(15);
  });
});

describe('typed coordinates', () => {
  it.each([
    ['1.5, -2', [1.5, -2]],
    [' max(a, 3) ; 1 in', ['max(a, 3)', '1 in']],
    ['@0.2, -b', [0.3, 'a - b']],
    ['@2 < 180', [-1.9, 'a']],
    ['−4', [-4]],
  ])('reads %s', (text, values) => expect(readTyped(text, gauge, [0.1, 'a'])).toEqual(values));

  it.each([
    ['1,5, 2', /decimals with a point/],
    ['1, 2 T', /Expected a length/],
    ['1,', /empty/],
    ['0x10, 1', /./],
    ['@1, 2', /none yet/],
  ])('refuses %s', (text, message) => expect(() => readTyped(text, gauge)).toThrow(message));

  it('closes an outline with an arc that ends on its start', () => {
    const inputs = [
      ['line', 0, 0],
      ['line', 4, 0],
      ['arc', 0, 0],
      ['arc', 2, 2],
    ].map(([tool, x, y]) => ({
      tool,
      at: [x, y, 0],
      written: [x, y],
    }));
    expect(progressOf('arc', inputs.slice(0, 3))).toMatchObject({ isComplete: false, wanted: 'through' });
    const shape = { type: 'outline', points: [{ at: [0, 0], through: [2, 2] }, [4, 0]] };
    expect(progressOf('arc', inputs)).toMatchObject({ isComplete: true, shape });
  });
});

describe('snapping and the view', () => {
  it('give short decimals near the pointer, at any scale', () => {
    fc.assert(
      fc.property(between(-5, 9), between(-900, 900), fc.boolean(), (exponent, pixels, isOn) => {
        const scale = 10 ** exponent;
        const [x] = snapped([pixels / scale, 0, 0], { scale, isOn, landmarks: [] }).at;
        expect(Math.abs(x * scale - pixels)).toBeLessThanOrEqual(isOn ? 12.51 : 0.51);
        expect(x).toBe(Number(x.toPrecision(5)));
        const { minor, major } = gridSteps(scale);
        expect([5, 10]).toContain(Math.round(major / minor));
      }),
      seeded,
    );
  });

  it('prefer corners, midpoints and centres, free of the noise of a turn', () => {
    const { parts } = figureOf({ type: 'rotate', angle: 90, shape: { ...square, min: [0.3, 0] } }, gauge);
    const at = (x, y) => snapped([x, y, 0], { scale: 10, isOn: true, landmarks: [landmarksOf(parts, gauge)] });
    expect(at(0.2, 9.7)).toEqual({ kind: 'corner', at: [0, 10, 0] });
    expect(at(-10.2, 0)).toEqual({ kind: 'midpoint', at: [-10, 0.3, 0] });
    expect(at(-10.2, 5)).toEqual({ kind: 'centre', at: [-10, 5.15, 0] });
    expect(at(0.4, 31.1)).toMatchObject({ kind: 'axis', at: [0, 32, 0] });
  });

  it('zoom about the pointer, and write small numbers however deep', () => {
    const view = { center: [3, 4, 0], scale: 2, width: 800, height: 600 };
    const at = fromPixel(view, [100, 50]);
    const deep = { ...view, ...zoomed(view, at, 1e6) };
    expect(toPixel(deep, at).map(Math.round)).toEqual([100, 50]);
    const ring = [at, [5e4, at[1], 0], [5e4, 5e4, 0]];
    const numbers = pathData([ring], tileFor(deep), 'rings')
      .match(/[\d.]+/g)
      .map(Number);
    expect(numbers.length).toBeGreaterThanOrEqual(6);
    expect(Math.max(...numbers)).toBeLessThan(2000);
  });
});

it('keeps a free face as it is while other corners change', () => {
  const free = { ...square, freeFaces: [{ face: 'maxY', offsets: [0, 3, 1] }] };
  const edited = withCorner(free, 1, [5, 0, 0]);
  expect(edited.freeFaces).toEqual([{ face: 3, offsets: [1, 3, 0] }]);
  expect(withoutCorner(edited, 1).freeFaces[0].face).toBe(2);
  expect(withCorner(free, 3, [5, 20, 0]).freeFaces).toBeUndefined();
});
