// Programs of any size. Every property in them holds.

const upTo = (n) => [...Array(n).keys()];
export const repeat = (n, text, separator = '\n') => upTo(n).map(text).join(separator);

/** Finite data, so SPIN and NuSMV can run the very same system. */
export function switches(n) {
  const toggle = (i) => `if (*) { if (s${i} == ON) s${i} := OFF; else s${i} := ON; }`;
  return `distinct ON, OFF;
    init { ${repeat(n, (i) => `s${i} := OFF;`)} }
    while (true) { ${repeat(n, toggle)} round: skip; }
    ctl resettable: AG EF (${repeat(n, (i) => `s${i} == OFF`, ' && ')});
    ltl goes_on: G F @round;`;
}

/** Reaches every partition of n registers, each in many ways. */
export function registers(n) {
  const shuffle = (i) => {
    const [own, next] = [`r${i}`, `r${(i + 1) % n}`];
    return `if (*) ${own} := *; else if (*) ${own} := ${next}; else if (*) ${own}, ${next} := ${next}, ${own};`;
  };
  return `while (true) { ${repeat(n, shuffle)} round: skip; }
    ctl can_agree: AG EF (${repeat(n - 1, (i) => `r${i} == r${i + 1}`, ' && ')});
    ltl goes_on: G F @round;`;
}

/** n processes that compare and swap for ever. No model of it is exact. */
export function cas(n) {
  const worker = (i) => `process P${i} { while (true) {
    old${i} := cell; new${i} := f(old${i});
    atomic { if (cell == old${i}) { cell := new${i}; model := f(model); } }
  } }`;
  return `init { model := cell; } ${repeat(n, worker)} ltl linearizable: G cell == model;`;
}

/** The paper's example with n cursors: few states, each of them large. */
export function lockstep(n) {
  return `${repeat(n, (i) => `x${i} := t;`)}
    while (c != d) { ${repeat(n, (i) => `x${i} := next(x${i});`)} c := next(c); }
    ${repeat(n, (i) => `x${i} := f(a${i}, x${i});`)}
    assume(a0 == a${n - 1}); assert(x0 == x${n - 1});`;
}

/** n tests whose outcome never matters again: 2^n states unless dead facts are dropped. */
export function diamonds(n) {
  const both = (f) => `{ x := ${f}(x); y := ${f}(y); }`;
  return `y := x; ${repeat(n, (i) => `if (a${i} == b${i}) ${both('f')} else ${both('g')}`)}
    assert(x == y); ltl ends: F terminated;`;
}

/** The same rules over the cells of an array, or over plain variables. */
export function switchesInRules(n, isArray) {
  const cell = (i) => (isArray ? `s[${i}]` : `s${i}`);
  return `init { ${repeat(n, (i) => `${cell(i)} := false;`)} }
    ${repeat(n, (i) => `rule Toggle${i} { ${cell(i)} := !${cell(i)}; }`)}
    ctl resettable: AG EF (${repeat(n, (i) => `!${cell(i)}`, ' && ')});`;
}
