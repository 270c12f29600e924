import test from 'ava';
import { FORMULAS, inCupcheck, inSmv, invariants } from '../../bench/formulas.js';
import { check, parse } from '../../dist/index.js';
import { run, scratch, verdicts } from '../helpers/run.js';
import { NUSMV, testWith } from '../helpers/tools.js';

test('wide formulas are decided at sizes that no unfolding could reach', (t) => {
  for (const generate of new Set(FORMULAS.map(([family]) => family))) {
    const problem = generate(generate.name === 'responseChain' ? 10 : 60);
    t.deepEqual(verdicts(inCupcheck(problem)), { f: problem.verdict }, generate.name);
  }
});

test('the run that breaks many invariants takes one round', (t) => {
  const [{ trace }] = check(parse(inCupcheck(invariants(30)))).properties;
  t.true(trace.steps.length <= 2 * 31 + 1);
});

test('nested choices among a few conditions are decided, unless they are too deep for the stack', (t) => {
  const resultOf = (length) => {
    const formula = Array.from({ length }, (_, i) => `G F @p${i % 3}`).join(' <-> ');
    return check(parse(inCupcheck({ labels: 3, formula }))).properties[0];
  };
  t.is(resultOf(120).verdict, 'holds');
  const { verdict, reason } = resultOf(990);
  t.regex(reason ?? verdict, /^holds$|nested too deeply/);
});

testWith([NUSMV], "NuSMV gives the benchmark's verdicts on its twins", (t) => {
  for (const [generate] of FORMULAS) {
    const problem = generate(4);
    const { stdout } = run(NUSMV, ['-dcx', 'model.smv'], { cwd: scratch(t, { 'model.smv': inSmv(problem) }) });
    t.regex(stdout, problem.verdict === 'holds' ? /is true/ : /is false/, generate.name);
  }
});
