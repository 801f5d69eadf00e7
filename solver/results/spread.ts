/**
 * The greatest less the least of some values, and its derivative by each.
 *
 * With a `softness` s, each extreme's distance from the mean is replaced by the (1 / s)-norm of all distances on its side. That is
 * smooth, and too great by a factor of about n^s where n values come near the extreme.
 */
export function spreadOf(values: number[], softness = 0): { spread: number; rates: number[] } {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const rates = values.map(() => 0);
  let spread = 0;
  for (const side of [1, -1]) {
    const extreme = values.reduce((best, value, k) => (side * value > side * values[best] ? k : best), 0);
    const farthest = side * (values[extreme] - mean);
    if (!softness || farthest <= 0) {
      spread += farthest;
      rates[extreme] += side;
      continue;
    }
    const shares = values.map((value) => Math.max(0, (side * (value - mean)) / farthest));
    const norm = shares.reduce((sum, share) => sum + share ** (1 / softness), 0) ** softness;
    const weights = shares.map((share) => (share / norm) ** (1 / softness - 1));
    const meanWeight = weights.reduce((a, b) => a + b) / values.length;
    spread += farthest * norm;
    weights.forEach((weight, k) => (rates[k] += side * (weight - meanWeight)));
  }
  return { spread, rates };
}
