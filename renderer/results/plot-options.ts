/** A plot as uPlot takes it. */
import type UPlot from 'uplot';
import { BACKDROP_COLOUR, ordinateOf, shownCurves, type Plot } from '../../src/protocol/plots.ts';
import { formatNumber } from '../ui/quantity.ts';
import { themeColour } from '../ui/theme-store.ts';

const LETTER_WIDTH = 6.5;
const LINE_HEIGHT = 18;

/** The abscissa, the curves, the upper and the lower edge of the error's band, and then the backdrop. */
export function plotData(plot: Plot, isLog: boolean): UPlot.AlignedData {
  const curves = shownCurves(plot, isLog).map(({ values }) => values);
  const { errors } = plot;
  const edges = errors ? [1, -1].map((sign) => curves[0].map((value, k) => value + sign * errors[k])) : [];
  const orGap = (value: number): number | null => (Number.isFinite(value) && (value > 0 || !isLog) ? value : null);
  return [plot.abscissa.values, ...[...curves, ...edges, ...(plot.backdrop ?? [])].map((values) => values.map(orGap))];
}

function tickText(value: number | null): string | null {
  if (value === null) return null;
  const isExtreme = value !== 0 && Math.abs(Math.log10(Math.abs(value)) - 1) > 4.5;
  return isExtreme ? Number(value.toPrecision(7)).toExponential() : formatNumber(value, 7);
}

/** Powers of ten, as many as there is room for. Over a few decades, 2 and 5 times those too. */
const logSplits: UPlot.Axis.Splits = ({ bbox }, _axis, min, max) => {
  const [low, high] = [Math.floor(Math.log10(min)), Math.ceil(Math.log10(max))];
  const perTick = ((high - low) * LINE_HEIGHT * devicePixelRatio) / Math.max(bbox.height, 1);
  const powers = Array.from({ length: high - low + 1 }, (_, k) => low + k).filter((k) => k % Math.ceil(perTick) === 0);
  return powers
    .flatMap((power) => (perTick < 0.3 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)))
    .filter((at) => at >= min && at <= max);
};

const wholeSteps = Array.from({ length: 9 }, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** power)).flat();

export function plotOptions(plot: Plot, isLog: boolean, area: HTMLElement): UPlot.Options {
  const { abscissa, unit, errors, isFamily } = plot;
  const curves = shownCurves(plot, isLog);
  const font = `11px ${getComputedStyle(area).fontFamily}`;
  const rule = { stroke: themeColour('border'), width: 1 };
  const axis: UPlot.Axis = {
    font,
    labelFont: font,
    labelSize: 16,
    gap: 2,
    stroke: themeColour('muted'),
    grid: rule,
    ticks: { ...rule, size: 4 },
    values: (_plot, splits) => splits.map(tickText),
  };
  const upright: UPlot.Axis = {
    ...axis,
    label: ordinateOf(plot),
    space: 22,
    size: (_plot, texts: (string | null)[] | null) =>
      12 + LETTER_WIDTH * Math.max(3, ...(texts ?? []).map((text) => text?.length ?? 0)),
  };
  if (isLog) Object.assign(upright, { splits: logSplits, filter: (_plot: UPlot, splits: number[]) => splits });
  const readout = (suffix: string) => (_plot: UPlot, at: number | null) =>
    at === null ? '' : formatNumber(at, 4) + suffix;
  const edge: UPlot.Series = { class: 'edge', width: 0, stroke: 'transparent', points: { show: false } };
  return {
    width: area.clientWidth,
    height: area.clientHeight,
    padding: [8, 22, 0, 0],
    scales: { x: { time: false, distr: abscissa.isLog ? 3 : 1 }, y: { distr: isLog ? 3 : 1 } },
    cursor: { y: false },
    axes: [{ ...axis, label: abscissa.label, size: 20, ...(abscissa.isCount && { incrs: wholeSteps }) }, upright],
    series: [
      { label: abscissa.label, value: readout('') },
      ...curves.map(({ label }, index) => ({
        label,
        value: readout(` ${unit}`),
        stroke: themeColour(isFamily ? `series-${index}` : index === 0 ? 'text' : `axis-${index - 1}`),
        width: isFamily ? 1.5 : index === 0 ? 2.5 : 1.25,
        points: { show: (shown: UPlot) => !!(abscissa.isLog || isFamily) || shown.data[0].length === 1, size: 5 },
      })),
      ...(errors ? [{ ...edge }, { ...edge }] : []),
      ...(plot.backdrop ?? []).map(() => ({ ...edge, width: 1, stroke: BACKDROP_COLOUR })),
    ],
    bands: errors ? [{ series: [curves.length + 1, curves.length + 2], fill: '#8b93a150' }] : [],
  };
}
