import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { certificate, coherence, invariants, LimitError, parse } from '../../dist/index.js';
import { forAll } from '../helpers/random.js';
import { examples } from '../helpers/run.js';
import { testWith } from '../helpers/tools.js';
import { running, threadNames } from '../oracle/execute.js';
import { readFact } from '../oracle/facts.js';
import { programs } from '../oracle/generate.js';
import { printProgram } from '../oracle/print.js';
import { entails } from '../oracle/symbolic.js';
import { unfold } from '../oracle/unfold.js';
import { confirm } from './solver.js';

const LIMITS = { maxStates: 400, maxGhosts: 4 };
const anyProgram = fc.oneof(programs(), programs({ concurrent: true }));

/** The result of `analysis`, unless the program is too large for a quick test. */
function withinLimits(analysis, program) {
  try {
    return analysis(parse(printProgram(program)), LIMITS);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
}

test('each invariant holds on whole path conditions, with depth at most 1 in a coherent program', (t) => {
  let checked = 0;
  forAll(
    anyProgram,
    80,
    (program) => {
      const report = withinLimits(invariants, program);
      if (!report) return;
      const byLine = new Map(report.statements.map(({ line, formula }) => [line, formula]));
      for (const config of unfold(program).configs.slice(0, 60)) {
        for (const thread of running(config)) {
          const formula = byLine.get(config.stacks[thread][0].line);
          assert.ok(
            formula.length > 600 ||
              entails(program, { ...config, thread: threadNames(program)[thread] }, readFact(formula)),
            formula,
          );
          checked++;
        }
      }
      if (coherence(parse(printProgram(program))).coherent) {
        for (const formula of byLine.values()) assert.doesNotMatch(formula, /\w\([^()]*\w\(/);
      }
    },
    printProgram,
  );
  t.true(checked > 1000);
});

testWith(['z3'], 'z3 confirms the certificate of every example', (t) => {
  const isQuick = ({ name }) => !/^(german-broken|paxos|ticket-lock-broken|pipeline-broken)/.test(name);
  for (const { name, problem } of examples({ withLarge: true }).filter(isQuick)) {
    const { text, provesAll } = certificate(problem);
    t.is(confirm(text).open, 0, name);
    t.true(provesAll || name.endsWith('-broken'), name);
  }
});

testWith(['z3'], 'z3 confirms the certificates of random programs', (t) => {
  let checks = 0;
  forAll(
    anyProgram,
    100,
    (program) => {
      const script = withinLimits(certificate, program)?.text;
      if (script) checks += confirm(script).confirmed;
    },
    printProgram,
  );
  t.log(`${checks} checks`);
  t.true(checks > 500);
});
