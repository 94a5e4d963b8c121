export function quantile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(fraction * (values.length - 1))] ?? NaN;
}

export const median = (values: number[]): number => quantile(values, 0.5);
