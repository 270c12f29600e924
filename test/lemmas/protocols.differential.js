// The benchmark's protocols that lemmas prove, with z3's word on each proof.
import { certificate, parse } from '../../dist/index.js';
import { readText } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';
import { answersTo } from '../invariants/solver.js';

for (const name of ['flash', 'mesi', 'burns', 'ricart-agrawala', 'sharded-store', 'two-phase-commit', 'tomasulo']) {
  testWith(['z3'], `${name} is proved for any size`, (t) => {
    const program = readText(`bench/protocols/${name}.upl`);
    const problem = parse(program, { skip: program.includes('await') ? ['no_deadlock'] : [] });
    const { text, provesAll } = certificate(problem, { any: { N: 1 } });
    t.true(provesAll);
    t.deepEqual(answersTo(text), text.match(/^\(check-sat\)$/gm).fill('unsat'));
  });
}
