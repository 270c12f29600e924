import fc from 'fast-check';

/**
 * Runs `body` on random values. A failure is shown with `show(value)`.
 * CUPCHECK_SEED and CUPCHECK_RUNS turn the quick, fixed runs into a long hunt.
 */
export function forAll(arbitrary, runs, body, show = JSON.stringify) {
  const { CUPCHECK_SEED = 1, CUPCHECK_RUNS = runs } = process.env;
  const settings = { seed: Number(CUPCHECK_SEED), numRuns: Number(CUPCHECK_RUNS), unbiased: true, endOnFailure: true };
  const result = fc.check(
    fc.property(arbitrary, (value) => void body(value)),
    settings,
  );
  if (result.failed) {
    throw new Error(`run ${result.numRuns}: ${result.errorInstance.stack}\n${show(result.counterexample[0])}`);
  }
}
