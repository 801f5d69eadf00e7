/** A plot for paper. */
import { drawingSvg, frameMarks, INK, linearTicks, MUTED, pathThrough, tickText } from './drawing.ts';
import type { Drawing, Mark, Point, Tick } from './drawing.ts';
import { BACKDROP_COLOUR, ordinateOf, shownCurves, type Plot } from './plots.ts';

export interface PlotOptions {
  title: string;
  /** Whether the values are on a log scale. */
  isLog?: boolean;
  /** The part of the abscissa that is shown. By default, all. */
  range?: [number, number];
  /** Whether the points are marked. By default they are over a log abscissa, as of a frequency sweep, and in a family. */
  hasDots?: boolean;
  width?: number;
  height?: number;
}

const curveColours = [INK, '#c9352b', '#1b7f3b', '#1f5bc4'];
const familyColours = ['#1f5bc4', '#c9352b', '#1b7f3b', '#b86e00', '#7b3fc4', '#00838f', '#c2357f', '#59626f'];
const LETTER_WIDTH = 7;

export function logTicks(low: number, high: number, count: number): Tick[] {
  const [first, last] = [Math.floor(low), Math.ceil(high)];
  const stride = Math.ceil((high - low) / count);
  const digits = high - low < 1 ? [1, 2, 3, 4, 5, 7] : high - low < 2.5 ? [1, 2, 5] : [1];
  const ticks = Array.from({ length: last - first + 1 }, (_, k) => first + k)
    .filter((power) => power % stride === 0)
    .flatMap((power) => digits.map((digit) => ({ digit, power })))
    .map(({ digit, power }) => ({
      share: (power + Math.log10(digit) - low) / (high - low),
      text: Math.abs(power) > 4 ? `${digit}e${tickText(power)}` : tickText(digit * 10 ** power),
    }));
  const inside = ticks.filter(({ share }) => Math.abs(share - 0.5) < 0.5 + 1e-9);
  if (inside.length > 1) return inside;
  const [least, most] = [10 ** low, 10 ** high];
  return linearTicks(least, most, count).map(({ share, text }) => ({
    share: (Math.log10(least + share * (most - least)) - low) / (high - low),
    text,
  }));
}

/** An axis that holds all the values, with a share `margin` of room at each end. */
function axisOver(values: number[], isLog: boolean | undefined, margin: number, count: number) {
  const stretch = isLog ? Math.log10 : (value: number): number => value;
  const known = values.map(stretch).filter(Number.isFinite);
  const [least, most] = [Math.min, Math.max].map((end) => known.reduce((a, b) => end(a, b), known[0] ?? 0));
  const isConstant = most - least <= 1e-7 * Math.abs(most);
  const room = isConstant ? (isLog ? 0.5 : Math.abs(most) / 10 || 1) : margin * (most - least);
  const [low, high] = [least - room, most + room];
  return {
    shareOf: (value: number): number => (stretch(value) - low) / (high - low),
    ticks: (isLog ? logTicks : linearTicks)(low, high, count),
  };
}

export function plotDrawing(
  plot: Plot,
  { title, isLog, range, hasDots = plot.abscissa.isLog || plot.isFamily, width = 720, height = 400 }: PlotOptions,
): Drawing {
  const { abscissa, errors, note, backdrop = [] } = plot;
  const curves = shownCurves(plot, isLog);
  const [main] = curves;
  const bounds = errors ? [1, -1].map((sign) => main.values.map((value, k) => value + sign * errors[k])) : [];
  const isInRange = (_: number, k: number): boolean =>
    !range || (abscissa.values[k] >= range[0] && abscissa.values[k] <= range[1]);
  const all = [...curves.map(({ values }) => values), ...bounds, ...backdrop].flatMap((values) =>
    values.filter(isInRange),
  );
  const [across, up] = [
    axisOver(range ?? abscissa.values, abscissa.isLog, 0, width / 90),
    axisOver(all, isLog, 0.05, height / 50),
  ];

  const widest = (texts: string[]): number => LETTER_WIDTH * Math.max(0, ...texts.map((text) => text.length));
  const x = 36 + widest(up.ticks.map(({ text }) => text));
  const right = width - 56 - Math.min(widest(curves.map(({ label }) => label)), width / 3);
  const frame = { x, y: 34, width: right - x, height: height - 80 };
  const pointsOf = (values: number[]): Point[] =>
    values.map((value, k) => [
      x + frame.width * across.shareOf(abscissa.values[k]),
      frame.y + frame.height * (1 - up.shareOf(value)),
    ]);

  const grid = [
    ...across.ticks.map(({ share }) => `M${(x + share * frame.width).toFixed(2)} ${frame.y}v${frame.height}`),
    ...up.ticks.map(({ share }) => `M${x} ${(frame.y + (1 - share) * frame.height).toFixed(2)}h${frame.width}`),
  ];
  const band = bounds.flatMap((values, k) => (k ? pointsOf(values).reverse() : pointsOf(values)));
  const lines = curves.flatMap(({ label, values }, k): Mark[] => {
    const look = plot.isFamily
      ? { stroke: familyColours[k], width: 1.5 }
      : { stroke: curveColours[k], width: k === 0 ? 2 : 1.25 };
    const y = frame.y + 10 + 18 * k;
    const dots = hasDots || values.length === 1 ? pointsOf(values).filter((at) => at.every(Number.isFinite)) : [];
    return [
      { path: pathThrough(pointsOf(values)), ...look, isClipped: true },
      ...(dots.length
        ? [{ path: dots.map((at) => `${pathThrough([at])}h0.01`).join(''), ...look, width: 5, isClipped: true }]
        : []),
      { path: `M${right + 14} ${y}h18`, ...look },
      { text: label, x: right + 38, y: y + 4 },
    ];
  });
  const marks: Mark[] = [
    { text: title, x, y: 22, isBold: true },
    ...(note ? [{ text: note, x: width - 12, y: height - 9, anchor: 'end', fill: MUTED } as const] : []),
    { path: grid.join(''), stroke: '#e3e6eb' },
    ...(errors
      ? [
          {
            path: pathThrough(band.filter((at) => at.every(Number.isFinite))),
            fill: INK,
            opacity: 0.15,
            isClipped: true,
          },
        ]
      : []),
    ...frameMarks(frame, { label: abscissa.label, ticks: across.ticks }, { label: ordinateOf(plot), ticks: up.ticks }),
    ...backdrop.map((values) => ({ path: pathThrough(pointsOf(values)), stroke: BACKDROP_COLOUR, isClipped: true })),
    ...lines,
  ];
  return { title, width, height, frame, marks };
}

export const plotSvg = (plot: Plot, options: PlotOptions): string => drawingSvg(plotDrawing(plot, options));
