// Wide LTL formulas about one small program: a loop that may pass or skip each of the labels p0, p1 and so on.
// A problem is `{ labels, formula, verdict }`, and the formula is written so that NuSMV can read it too.
import { repeat } from './families.js';

const all = (n, text) => `(${repeat(n, (i) => `(${text(i)})`, ' & ')})`;
const any = (n, text) => `(${repeat(n, (i) => `(${text(i)})`, ' | ')})`;
const problem = (labels, verdict, formula) => ({ labels, verdict, formula });

export function strongPremises(n) {
  return problem(n + 1, 'holds', `${all(n, (i) => `G F @p${i} -> G F @p${i + 1}`)} -> (G F @p0 -> G F @p${n})`);
}

export function weakPremises(n) {
  return problem(2 * n + 1, 'fails', `${all(n, (i) => `F G @p${2 * i + 1} -> G F @p${2 * i + 2}`)} -> G F @p0`);
}

export function recurrences(n) {
  return problem(
    n + 1,
    'fails',
    any(n, (i) => `G F @p${i + 1}`),
  );
}

export function invariants(n) {
  return problem(
    n + 1,
    'fails',
    any(n, (i) => `G !@p${i + 1}`),
  );
}

/** The last invariant is true, so a search cannot stop early. */
export function trueInvariants(n) {
  return problem(n, 'holds', `${any(n, (i) => `G !@p${i}`)} | G !(@p0 & @p1)`);
}

export function farNext(n) {
  return problem(2, 'fails', `F (@p0 & ${'X '.repeat(n)}@p1)`);
}

export function responses(n) {
  return problem(
    n,
    'holds',
    all(n, (i) => `G (@p${i} -> F !@p${i})`),
  );
}

export function responsePremises(n) {
  return problem(2 * n + 1, 'fails', `${all(n, (i) => `G (@p${2 * i + 1} -> F @p${2 * i + 2})`)} -> G F @p0`);
}

/** The conclusion needs one premise. */
export function spareResponses(n) {
  return problem(2 * n, 'holds', `${all(n, (i) => `G (@p${2 * i} -> F @p${2 * i + 1})`)} -> (G F @p0 -> G F @p1)`);
}

/** The conclusion needs every premise. */
export function responseChain(n) {
  return problem(n + 1, 'holds', `${all(n, (i) => `G (@p${i + 1} -> F @p${i})`)} -> G (@p${n} -> F @p0)`);
}

/** The families, each with the size at which it is measured. */
export const FORMULAS = [
  [strongPremises, 7],
  [strongPremises, 100],
  [weakPremises, 10],
  [recurrences, 12],
  [invariants, 15],
  [trueInvariants, 15],
  [farNext, 32],
  [responses, 50],
  [responsePremises, 20],
  [spareResponses, 20],
  [responseChain, 12],
];

export function inCupcheck({ labels, formula }) {
  return `while (true) { ${repeat(labels, (i) => `if (*) p${i}: skip;`)} } ltl f: ${formula};`;
}

/** Location 0 is the loop's test. Label i is at 2i + 2, after its `if`. */
export function inSmv({ labels, formula }) {
  const after = (i) => (i + 1 < labels ? 2 * i + 3 : 0);
  const moves = (i) => `pc = ${2 * i + 1} : {${2 * i + 2}, ${after(i)}}; pc = ${2 * i + 2} : ${after(i)};`;
  return `MODULE main
    VAR pc : 0..${2 * labels};
    ASSIGN init(pc) := 0; next(pc) := case pc = 0 : 1; ${repeat(labels, moves)} esac;
    DEFINE ${repeat(labels, (i) => `p${i} := pc = ${2 * i + 2};`)}
    LTLSPEC ${formula.replaceAll('@', '')}\n`;
}
