// CTL and LTL by naive fixpoints, and LTL directly on one run.
//
// A system is `{ next, fair, strong, truth }`: successor lists, fairness constraints as state formulas, optional strong
// ones as `{ premise, goal }`, and the value of a state formula in a state. That value is undefined in a state that was
// cut off, so a verdict can be unknown.

const TEMPORAL = ['X', 'F', 'G', 'U', 'R', 'W'];
export const isTemporal = (formula) =>
  TEMPORAL.includes(formula.op) || (formula.op !== 'relation' && (formula.args ?? []).some(isTemporal));
const [TRUE, FALSE] = [{ op: 'true' }, { op: 'false' }];

/** With negations on state formulas only, and only X, U and R. */
function normal(formula, positive) {
  if (!isTemporal(formula)) return { op: 'state', formula, positive };
  const {
    op,
    args: [a, b],
  } = formula;
  const quantifier = positive ? formula.quantifier : { A: 'E', E: 'A' }[formula.quantifier];
  const node = (straight, dual, ...args) => ({ op: positive ? straight : dual, quantifier, args });
  const same = (part) => normal(part, positive);
  const flipped = (part) => normal(part, !positive);
  return {
    '!': () => flipped(a),
    '&&': () => node('&&', '||', same(a), same(b)),
    '||': () => node('||', '&&', same(a), same(b)),
    '->': () => node('||', '&&', flipped(a), same(b)),
    '<->': () => node('&&', '||', node('||', '&&', flipped(a), same(b)), node('||', '&&', same(a), flipped(b))),
    X: () => node('X', 'X', same(a)),
    F: () => node('U', 'R', same(TRUE), same(a)),
    G: () => node('R', 'U', same(FALSE), same(a)),
    U: () => node('U', 'R', same(a), same(b)),
    R: () => node('R', 'U', same(a), same(b)),
    W: () => node('R', 'U', same(b), node('||', '&&', same(a), same(b))),
  }[op]();
}

function fixpoint(start, improve) {
  for (let set = start; ;) {
    const next = improve(set);
    if (next.every((member, i) => member === set[i])) return set;
    set = next;
  }
}

const before = (next, set) => next.map((successors) => successors.some((state) => set[state]));
const until = (next, way, goal) =>
  fixpoint(goal, (set) => before(next, set).map((leads, s) => goal[s] || (way[s] && leads)));

/** EG under fairness: drops each state that cannot go on to a goal that it needs, until a fair loop is ahead of all. */
function fairlyForever(next, way, { often, strong }) {
  const core = fixpoint(way, (set) => {
    const leadsTo = (goal) => {
      const inside = goal.map((isGoal, s) => isGoal && set[s]);
      return before(next, until(next, set, inside));
    };
    const needs = [
      ...[set, ...often].map(leadsTo),
      ...strong.map(({ calm, goal }) => leadsTo(goal).map((leads, s) => leads || calm[s])),
    ];
    return set.map((inside, s) => inside && needs.every((isMet) => isMet[s]));
  });
  return until(next, way, core);
}

/** A cut-off state satisfies everything in the hopeful reading, and nothing in the other. */
function stateSet(system, { formula, positive }, hopeful) {
  return system.next.map((_, state) => {
    const value = system.truth(formula, state);
    return value === undefined ? hopeful : value === positive;
  });
}

/** `lift` turns a set of states into one of the nodes that are searched. */
function constraintsOf(system, hopeful, lift = (set) => set) {
  const where = (formula, positive) => lift(stateSet(system, { formula, positive }, hopeful));
  return {
    often: system.fair.map((formula) => where(formula, true)),
    strong: (system.strong ?? []).map(({ premise, goal }) => ({
      calm: where(premise, false),
      goal: where(goal, true),
    })),
  };
}

function ctl(system, formula, hopeful) {
  const { next } = system;
  if (formula.op === 'state') return stateSet(system, formula, hopeful);
  if (formula.op === '&&' || formula.op === '||') {
    const [a, b] = formula.args.map((arg) => ctl(system, arg, hopeful));
    return a.map((inA, s) => (formula.op === '&&' ? inA && b[s] : inA || b[s]));
  }
  const universal = formula.quantifier === 'A';
  const reading = universal ? !hopeful : hopeful;
  const [a, b] = formula.args.map((arg) => ctl(system, arg, hopeful).map((inside) => inside !== universal));
  const constraints = constraintsOf(system, reading);
  const fair = fairlyForever(
    next,
    next.map(() => true),
    constraints,
  );
  const op = universal ? { X: 'X', U: 'R', R: 'U' }[formula.op] : formula.op;
  let result;
  if (op === 'X') {
    result = before(
      next,
      a.map((inA, s) => inA && fair[s]),
    );
  } else if (op === 'U') {
    result = until(
      next,
      a,
      b.map((inB, s) => inB && fair[s]),
    );
  } else {
    const forever = fairlyForever(next, b, constraints);
    result = until(
      next,
      b,
      b.map((inB, s) => forever[s] || (inB && a[s] && fair[s])),
    );
  }
  return result.map((inside) => inside !== universal);
}

/** Whether some fair run satisfies the formula: a state of the product is a state and the promises for the next one. */
function someRun(system, formula, hopeful) {
  const parts = (node) => (node.op === 'state' ? [node] : [node, ...node.args.flatMap(parts)]);
  const promises = parts(formula).filter(({ op }) => 'XUR'.includes(op));
  const sets = new Map(
    parts(formula)
      .filter(({ op }) => op === 'state')
      .map((node) => [node, stateSet(system, node, hopeful)]),
  );
  const holds = (node, state, promised) => {
    if (node.op === 'state') return sets.get(node)[state];
    const later = (promised >> promises.indexOf(node)) & 1;
    if (node.op === 'X') return later === 1;
    const [a, b] = node.args.map((arg) => holds(arg, state, promised));
    return { '&&': a && b, '||': a || b, U: b || (a && later === 1), R: b && (a || later === 1) }[node.op];
  };
  const choices = Array.from({ length: 2 ** promises.length }, (_, promised) => promised);
  const nodes = [];
  const numbers = new Map();
  const fitting = (state, demands) =>
    choices
      .filter((promised) => demands.every((demand) => holds(demand, state, promised)))
      .filter(
        (promised, _, all) =>
          !all.some(
            (fewer) =>
              fewer !== promised && (fewer & promised) === fewer && fulfils(state, fewer) === fulfils(state, promised),
          ),
      )
      .map((promised) => {
        const key = `${state} ${promised}`;
        if (!numbers.has(key)) numbers.set(key, nodes.push([state, promised]) - 1);
        return numbers.get(key);
      });
  const untils = promises.filter(({ op }) => op === 'U');
  const fulfils = (state, promised) => untils.map((node) => holds(node.args[1], state, promised)).join();
  const starts = fitting(0, [formula]);
  const next = [];
  for (const [state, promised] of nodes) {
    const demands = promises
      .filter((_, i) => (promised >> i) & 1)
      .map((node) => (node.op === 'X' ? node.args[0] : node));
    next.push(system.next[state].flatMap((successor) => fitting(successor, demands)));
  }
  const constraints = constraintsOf(system, hopeful, (set) => nodes.map(([state]) => set[state]));
  constraints.often.push(
    ...untils.map((node) =>
      nodes.map(
        ([state, promised]) => !((promised >> promises.indexOf(node)) & 1) || holds(node.args[1], state, promised),
      ),
    ),
  );
  const accepting = fairlyForever(
    next,
    next.map(() => true),
    constraints,
  );
  return starts.some((start) => accepting[start]);
}

/** `holds`, `fails`, `unfair` if no fair run starts in state 0, or `unknown` if the cut-off part decides. */
export function naiveVerdict(system, logic, formula) {
  const hasFairRun = (hopeful) =>
    fairlyForever(
      system.next,
      system.next.map(() => true),
      constraintsOf(system, hopeful),
    )[0];
  if (!hasFairRun(true)) return 'unfair';
  if (!hasFairRun(false)) return 'unknown';
  if (logic === 'ctl') {
    return ctl(system, normal(formula, true), false)[0]
      ? 'holds'
      : ctl(system, normal(formula, false), false)[0]
        ? 'fails'
        : 'unknown';
  }
  const negation = normal(formula, false);
  return someRun(system, negation, false) ? 'fails' : someRun(system, negation, true) ? 'unknown' : 'holds';
}

/**
 * The value of an LTL formula on `states`, which go on at `loopStart`. Without a loop, whether the states show the
 * formula false whatever follows them.
 */
export function isViolatedOn(states, loopStart, formula, truth) {
  const at = (node, i) => {
    if (i === null) return false;
    if (node.op === 'state') return truth(node.formula, states[i]) === node.positive;
    const [a, b] = node.args;
    const after = (j) => (j + 1 < states.length ? j + 1 : loopStart);
    if (node.op === '&&') return at(a, i) && at(b, i);
    if (node.op === '||') return at(a, i) || at(b, i);
    if (node.op === 'X') return at(a, after(i));
    for (let j = i, seen = 0; seen <= states.length; j = after(j), seen++) {
      if (j === null) return false;
      if (node.op === 'U' ? at(b, j) : at(b, j) && at(a, j)) return true;
      if (!at(node.op === 'U' ? a : b, j)) return false;
    }
    return node.op === 'R';
  };
  return at(normal(formula, false), 0);
}
