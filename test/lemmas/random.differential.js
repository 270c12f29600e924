import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { describeLemmas } from '../../dist/analyses/invariants/lemmas.js';
import { jobFor, verificationFor } from '../../dist/engines/all.js';
import { LemmaEngine } from '../../dist/engines/lemmas/lemmas.js';
import { runEngine } from '../../dist/engines/scheduling/scheduler.js';
import { InputError, parse } from '../../dist/index.js';
import { taskOf } from '../../dist/front-ends/library/problem.js';
import { lemmaCertificateOf } from '../../dist/outputs/certificates/lemma-certificate.js';
import { WORK_PER_SECOND } from '../../dist/support/budget.js';
import { forAll } from '../helpers/random.js';
import { testWith } from '../helpers/tools.js';
import { answersTo } from '../invariants/solver.js';
import { binderPrograms } from '../oracle/generate-binders.js';
import { familyPrograms } from '../oracle/generate-families.js';
import { THEORIES, theoryPrograms } from '../oracle/generate-theories.js';
import { programs } from '../oracle/generate.js';
import { printFormula, printProgram } from '../oracle/print.js';
import { newTally } from '../oracle/programs.js';
import { families } from './families.js';

const SIZES = [1, 2, 3, 4];
const ANY = { N: 1 };
/** Bounds on work, and not on time, give the same counts on every machine. */
const WORK = { enumeration: WORK_PER_SECOND / 50, lemmas: WORK_PER_SECOND / 3, replay: 5 * WORK_PER_SECOND };
const Z3_STEPS = 300_000;

function runFor(work, engine, budget) {
  budget.within(2 * work, () => runEngine(engine, budget, () => budget.work > work));
}

/** The findings of the engines of `check`, by name. */
function findingsOf(problem, options, work) {
  const verification = verificationFor(taskOf(problem), options);
  const { budget, properties } = verification.job;
  runFor(work, verification, budget);
  return new Map(properties.map((goal) => [goal.question.name, goal.finding]));
}

const enumerated = (text, defines, work = WORK.enumeration) =>
  findingsOf(parse(text, { defines }), { lemmas: false }, work);

/** The proofs of the lemma engine, by name. No other engine is there to refute a property first. */
function proofsOf(text, any) {
  const job = jobFor(taskOf(parse(text)), { any });
  const engine = new LemmaEngine(job, job.task.origin.resolved);
  runFor(WORK.lemmas, engine, job.budget);
  return new Map([...engine.proofs].map(([goal, proof]) => [goal.question.name, proof]));
}

function inferenceOf(proofs, any) {
  const all = [...proofs.values()];
  const lemmas = [...new Set(all.flatMap((proof) => proof.lemmas))];
  return { system: all[0].system, lemmas, proved: all.map(({ safety }) => safety), unproved: [], any };
}

const withInvariants = (program, entries) =>
  [program, ...entries.map(([name, formula]) => `ltl ${name}: G (${formula});`)].join('\n');

/** Keeps the guesses that seem true, and the false ones on which a proof could most easily go wrong. */
function studied({ program, guesses, ofMany }) {
  const all = guesses.map((formula, i) => [`p${i}`, formula]);
  const findings = {};
  const enumerateAt = (N, entries) => (findings[N] = enumerated(withInvariants(program, entries), { N }));
  const verdictAt = (N, name) => findings[N].get(name)?.verdict;
  const failsAt = (name) => SIZES.filter((N) => findings[N] && verdictAt(N, name) === 'fails');
  const failing = (sizes) => all.filter(([name]) => `${failsAt(name)}` === `${sizes}`);
  const depthOf = ([name]) => findings[2].get(name).trace.steps.length;

  for (const N of [1, 2]) enumerateAt(N, [...all, ['ofMany', ofMany]]);
  const kept = [
    ...failing([]).slice(0, 6),
    ...failing([1]).slice(0, 2),
    ...[...failing([2]), ...failing([1, 2])].sort((a, b) => depthOf(b) - depthOf(a)).slice(0, 3),
    ['ofMany', ofMany],
  ];
  for (const N of [3, 4]) enumerateAt(N, kept);
  const text = withInvariants(program, kept);
  return { program, kept, text, names: [...findings[4].keys()], verdictAt, failsAt, proofs: proofsOf(text, ANY) };
}

const studies = new Map();

/** The tests share their families, and the work on them. */
function forAllFamilies(body) {
  const study = (family) => {
    if (!studies.has(family.program)) studies.set(family.program, studied(family));
    body(studies.get(family.program));
  };
  forAll(families(), 16, study, ({ program }) => studies.get(program)?.text ?? program);
}

function requireAtLeast(t, tally, bounds) {
  t.log(JSON.stringify(tally));
  for (const [name, least] of Object.entries(bounds)) t.true(tally[name] >= least, `${name}: ${tally[name]}`);
}

test('what lemmas prove for any size fails at no small size', (t) => {
  const tally = newTally();
  forAllFamilies(({ names, verdictAt, failsAt, proofs }) => {
    for (const [name, { lemmas }] of proofs) {
      assert.deepEqual(failsAt(name), [], `${name} is proved, and fails at these sizes`);
      tally.proofs++;
      if (lemmas.filter(({ variables }) => variables.length > 0).length > 1) tally.withSeveralLemmas++;
      if (SIZES.every((N) => verdictAt(N, name) === 'holds')) tally.confirmedAtEachSize++;
    }
    for (const name of names) {
      const sizes = failsAt(name);
      if (sizes.length === 0) continue;
      tally.false++;
      if (sizes[0] === 1 && verdictAt(2, name) === 'holds') tally.falseAtOneButNotTwo++;
      if (sizes[0] > 2) tally.falseFromThreeOrFour++;
    }
    tally.programs++;
  });
  requireAtLeast(t, tally, { withSeveralLemmas: 15, falseAtOneButNotTwo: 2, falseFromThreeOrFour: 5 });
});

test('the printed lemmas, read as properties, fail at no small size', (t) => {
  const tally = newTally();
  forAllFamilies(({ program, proofs }) => {
    if (proofs.size === 0) return;
    const lemmas = describeLemmas(inferenceOf(proofs, ANY)).lemmas.filter(({ isProperty }) => isProperty);
    const text = withInvariants(
      program,
      lemmas.map(({ name, formula }) => [name, formula]),
    );
    for (const N of lemmas.length > 0 ? SIZES : []) {
      const findings = enumerated(text, { N }, WORK.enumeration / 2);
      for (const { name, formula } of lemmas) {
        assert.notEqual(findings.get(name)?.verdict, 'fails', `${formula} at N = ${N}`);
        if (findings.get(name)) tally.confirmed++;
      }
    }
    tally.lemmas += lemmas.length;
  });
  requireAtLeast(t, tally, { lemmas: 30, confirmed: 60 });
});

testWith(['z3'], 'z3 confirms the certificates for any size', (t) => {
  const tally = newTally();
  forAllFamilies(({ proofs }) => {
    if (proofs.size === 0) return;
    const { text } = lemmaCertificateOf(inferenceOf(proofs, ANY), 'family.upl');
    const answers = answersTo(
      text.replaceAll(/^\(check-sat\)$/gm, `(set-option :rlimit ${Z3_STEPS})$&(set-option :rlimit 0)`),
      '-t:3000',
    );
    const confirmed = answers.filter((answer) => answer === 'unsat').length;
    const open = answers.filter((answer) => answer === 'unknown').length;
    assert.equal(confirmed + open, answers.length, answers.join());
    assert.equal(answers.length, text.match(/^\(check-sat\)$/gm).length);
    tally.certificates++;
    if (open === 0) tally.whollyConfirmed++;
    tally.checks += answers.length;
    tally.confirmed += confirmed;
  });
  requireAtLeast(t, tally, { whollyConfirmed: 8, confirmed: 0.95 * tally.checks });
});

test('a refutation for any size names a size at which the property fails, and no smaller one does', (t) => {
  const tally = newTally();
  forAllFamilies(({ program, kept, failsAt }) => {
    // With no true guess to work on, the search ends early.
    const text = withInvariants(
      program,
      kept.filter(([name]) => failsAt(name).length > 0),
    );
    for (const [name, finding] of findingsOf(parse(text), { any: ANY }, WORK.lemmas)) {
      if (finding?.verdict === 'holds') assert.deepEqual(failsAt(name), [], name);
      if (finding?.verdict !== 'fails') continue;
      const { N } = finding.defines;
      if (!failsAt(name).includes(N)) {
        const alone = findingsOf(parse(text, { defines: { N }, only: [name] }), { lemmas: false }, WORK.replay);
        assert.equal(alone.get(name)?.verdict, 'fails', `${name} at N = ${N}`);
      }
      assert.ok(!(failsAt(name)[0] < N), `${name} fails below N = ${N}`);
      tally.refutations++;
      if (N > 2) tally.fromThree++;
    }
  });
  requireAtLeast(t, tally, { refutations: 20, fromThree: 2 });
});

const isTemporal = (node) => node.quantifier !== undefined || (node.args ?? []).some(isTemporal);

function stateFormulasIn(node) {
  if (!isTemporal(node)) return [node];
  return node.binder ? [] : node.args.flatMap(stateFormulasIn);
}

/** Not every state formula may stand under `!`. */
function isWellFormed(text) {
  try {
    return parse(text) !== undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The program, with the claims that each state formula of its properties is always true, or never. */
function withOnlyInvariants(tree) {
  const bare = printProgram({ ...tree, properties: [], fair: [], strong: [], fairProcesses: false });
  const formulas = [...new Set(tree.properties.flatMap(({ formula }) => stateFormulasIn(formula)).map(printFormula))];
  const always = formulas.map((formula, i) => [`always${i}`, formula]);
  const never = formulas.map((formula, i) => [`never${i}`, `!(${formula})`]);
  const program = `const UNUSED = 1; ${bare}`;
  return [[...always, ...never], always].map((each) => withInvariants(program, each)).find(isWellFormed);
}

const FIXED = {
  'plain programs': [fc.oneof(programs(), programs({ concurrent: true })), 12],
  'programs with theories': [theoryPrograms(THEORIES), 20],
  'families of one size': [fc.oneof(...[undefined, 'apart', 'mixed'].map((data) => familyPrograms({ data }))), 12],
  'nested binders': [binderPrograms(), 20],
};

for (const [kind, [arbitrary, runs]] of Object.entries(FIXED)) {
  test(`the enumeration refutes nothing that lemmas prove of ${kind}`, (t) => {
    const tally = newTally();
    const compare = ([tree, isListed]) => {
      const text = withOnlyInvariants(tree);
      // With another const left open, the members of a family are listed. With none, one stands for all.
      const proofs = proofsOf(text, isListed ? { UNUSED: 1 } : undefined);
      for (const [name, finding] of enumerated(text)) {
        assert.ok(!(proofs.has(name) && finding?.verdict === 'fails'), `${name} is proved, and fails`);
        if (finding) tally[proofs.has(name) ? 'confirmed' : finding.verdict === 'fails' ? 'false' : 'missed']++;
      }
      tally.programs++;
    };
    forAll(fc.tuple(arbitrary, fc.boolean()), runs, compare, ([tree]) => withOnlyInvariants(tree));
    requireAtLeast(t, tally, { confirmed: tally.programs / 2, false: tally.programs });
  });
}
