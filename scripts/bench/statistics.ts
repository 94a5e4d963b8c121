export function quantile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(fraction * (values.length - 1))] ?? NaN;
}

export const median = (values: number[]): number => quantile(values, 0.5);

export async function medianMilliseconds<Input>(inputs: Input[], ask: (input: Input) => Promise<void>): Promise<number> {
  const times: number[] = [];
  for (const input of inputs) {
    const start = performance.now();
    await ask(input);
    times.push(performance.now() - start);
  }
  return median(times);
}
