/** Why the ladder left something open, and what to try. */
import type { Forgotten } from '../../evidence/results.js';
import { printTerm } from '../../language/program/print.js';
import { lineOf } from '../../language/syntax/source.js';
import { LimitError, type Budget } from '../../support/budget.js';
import { counted, withCommas } from '../../support/wording.js';
import type { Attempt } from './exploration.js';

const ADVICE: Record<NonNullable<Forgotten['kind']> | 'term', string> = {
  term: 'raise --max-ghosts, or keep the value in a variable',
  loop: "no number of ghosts will do; to compare two loops, put each in a file of its own and use 'cupcheck equiv'",
  write:
    'raise --max-ghosts, which keeps more writes too; or state the property for one key in a variable, and compare each written key with it',
  counter: "bound it with 'await' or '%', or use 'fresh()' if its values only have to differ",
  arithmetic: 'give the operands numbers to start from, or state what the proof needs of the result with an assume',
};

/** `hopeful` are the attempts that found nothing against the property. */
export function shortfallOf(hopeful: readonly Attempt[], budget: Budget, loss?: Forgotten): LimitError {
  const [lowest] = hopeful
    .filter(({ ending }) => ending !== 'complete')
    .sort((a, b) => a.rung.index - b.rung.index || b.model.explored - a.model.explored) as (Attempt | undefined)[];
  const growth = lowest?.model.space.machine.growth;
  if (lowest?.ending instanceof LimitError && (lowest.ending.limit === 'size' || lowest.rung.index === 0)) {
    return lowest.ending;
  }
  if (loss?.kind === 'counter' || loss?.kind === 'loop') return new LimitError('states', ADVICE[loss.kind]);
  if (lowest && growth?.term?.span && lowest.rung.numbers === undefined && growth.size > 256) {
    const counter = `${printTerm(growth.term, lowest.model.program)} at line ${lineOf(growth.term.span)}`;
    return new LimitError(
      'states',
      `the counter ${counter} has reached ${withCommas(growth.size)} and keeps growing; ${ADVICE.counter}`,
    );
  }
  if (lowest) {
    const { rung, model, ending } = lowest;
    const name = `rung ${rung.index}${rung.ghosts > 0 ? `, with ${counted(rung.ghosts, 'ghost')},` : ''}`;
    const advice = `${ending === 'abandoned' ? 'set' : 'raise'} --max-states to finish it`;
    return new LimitError(
      'states',
      `${name} may be enough, but was cut short at ${counted(model.explored, 'state')}; ${advice}`,
    );
  }
  const { maxGhosts } = budget;
  if (loss?.kind === 'arithmetic') return new LimitError('ghosts', ADVICE.arithmetic);
  return new LimitError(
    'ghosts',
    `${counted(maxGhosts, 'ghost')} ${maxGhosts === 1 ? 'was' : 'were'} not enough; ${ADVICE[loss?.kind ?? 'term']}`,
  );
}
