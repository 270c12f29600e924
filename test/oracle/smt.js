// A program without loops, calls or processes as one question for z3: can an assertion fail? This shares nothing with
// the executor. Values are reals, of which the integers are the numbers, and maps are SMT-LIB's arrays.
import { arityOf, COMMUTATIVE, DECLARATIONS, MAPS, OPERATORS, SHARED } from './names.js';

const CONNECTIVES = { '!': 'not', '&&': 'and', '||': 'or', '->': '=>', '<->': '=' };
const FLOOR = (x, y) => `(to_real (to_int (/ ${x} ${y})))`;
const EXACT = { '/': FLOOR, '%': (x, y) => `(- ${x} (* ${y} ${FLOOR(x, y)}))` };

const sortOf = (arity) => (arity === 0 ? 'Real' : `(Array Real ${sortOf(arity - 1)})`);
const sortOfName = (name) => sortOf(MAPS.includes(name) ? arityOf(name) : 0);
const select = (array, keys) => keys.reduce((inner, key) => `(select ${inner} ${key})`, array);
const store = (array, [key, ...keys], value) =>
  key === undefined ? value : `(store ${array} ${key} ${store(`(select ${array} ${key})`, keys, value)})`;
const filled = (arity, value) => (arity === 0 ? value : `((as const ${sortOf(arity)}) ${filled(arity - 1, value)})`);

class Encoder {
  lines = [];
  functions = new Set();
  /** Each value, with the condition under which the run has met it. */
  met = [];
  failures = [];
  /** The condition under which the run gets here. */
  guard = 'true';

  constructor() {
    const constants = ['true', 'false', ...DECLARATIONS.flat()];
    this.env = Object.fromEntries(
      [...constants, ...SHARED, ...MAPS].map((name) => [name, this.unknown(sortOfName(name))]),
    );
    for (const declared of DECLARATIONS) {
      this.assert(`(distinct ${['true', 'false', ...declared].map((name) => this.env[name]).join(' ')})`);
    }
    for (const name of constants) this.assert(`(not (is_int ${this.env[name]}))`);
    for (const name of [...constants, ...SHARED]) this.meet(this.env[name]);
  }

  assert(formula) {
    this.lines.push(`(assert ${formula})`);
  }

  unknown(sort = 'Real') {
    const name = `x${this.lines.length}`;
    this.lines.push(`(declare-const ${name} ${sort})`);
    return name;
  }

  named(value, sort) {
    const name = this.unknown(sort);
    this.assert(`(= ${name} ${value})`);
    return name;
  }

  meet(value) {
    this.met.push([this.guard, value]);
    return value;
  }

  /** What `encode` gives, evaluated only where `condition` is true. */
  where(condition, encode) {
    const { guard } = this;
    this.guard = `(and ${guard} ${condition})`;
    const result = encode();
    this.guard = guard;
    return result;
  }

  uninterpreted(f, args, sort = 'Real') {
    const name = `|${f} ${args.length}|`;
    if (!this.functions.has(name)) {
      this.lines.push(`(declare-fun ${name} (${args.map(() => 'Real').join(' ')}) ${sort})`);
    }
    this.functions.add(name);
    const applied = (order) => `(${name} ${order.join(' ')})`;
    if (['+', '*', ...COMMUTATIVE].includes(f)) this.assert(`(= ${applied(args)} ${applied(args.toReversed())})`);
    return applied(args);
  }

  operated(f, args) {
    const [x, y] = args;
    const areNumbers = [...args.map((arg) => `(is_int ${arg})`), f in EXACT ? `(distinct ${y} 0.0)` : 'true'];
    const exact = EXACT[f]?.(x, y) ?? `(${f} ${args.join(' ')})`;
    const result = this.named(`(ite (and ${areNumbers.join(' ')}) ${exact} ${this.uninterpreted(f, args)})`);
    const bound = (step, low, high) => this.assert(`(=> (and (is_int ${step}) (> ${step} 0.0)) (< ${low} ${high}))`);
    if (f === '+') [args, args.toReversed()].forEach(([base, step]) => bound(step, base, result));
    if (f === '-' && y) bound(y, result, x);
    return result;
  }

  fresh() {
    const value = this.unknown();
    this.assert(`(not (is_int ${value}))`);
    for (const [guard, old] of this.met) this.assert(`(=> ${guard} (distinct ${value} ${old}))`);
    return value;
  }

  term(term) {
    if (typeof term === 'number') return term < 0 ? `(- ${-term}.0)` : `${term}.0`;
    if (typeof term === 'string' && term !== '*') return this.env[term];
    return this.meet(this.named(this.computed(term)));
  }

  computed(term) {
    const all = (terms) => terms.map((each) => this.term(each));
    if (term === '*') return this.unknown();
    if (term.isFresh) return this.fresh();
    if (term.op) return `(ite ${this.condition(term)} ${this.env.true} ${this.env.false})`;
    if (term.map) return select(this.env[term.map], all(term.keys));
    if (term.oneOf) return all(term.oneOf).reduce((x, y) => `(ite ${this.unknown('Bool')} ${x} ${y})`);
    if (!term.test) return this[OPERATORS.includes(term.f) ? 'operated' : 'uninterpreted'](term.f, all(term.args));
    const test = this.condition(term.test);
    const [yes, no] = [
      this.where(test, () => this.term(term.yes)),
      this.where(`(not ${test})`, () => this.term(term.no)),
    ];
    return `(ite ${test} ${yes} ${no})`;
  }

  condition(formula) {
    const { op, args } = formula;
    if (op === 'true' || op === 'false') return op;
    if (op === '*') return this.unknown('Bool');
    if (op === 'holds') return `(= ${this.term(formula.value)} ${this.env.true})`;
    if (op === 'relation') {
      return this.uninterpreted(
        formula.f,
        args.map((arg) => this.term(arg)),
        'Bool',
      );
    }
    if (op === 'same') {
      const key = this.term('*');
      return `(= ${formula.maps.map((map) => this.meet(select(this.env[map], [key]))).join(' ')})`;
    }
    if (!args) {
      return `(${{ '==': '=', '!=': 'distinct' }[op] ?? op} ${this.term(formula.left)} ${this.term(formula.right)})`;
    }
    const first = this.condition(args[0]);
    if (op === '!') return `(not ${first})`;
    const goesOn = { '||': `(not ${first})`, '<->': 'true' }[op] ?? first;
    return `(${CONNECTIVES[op]} ${first} ${this.where(goesOn, () => this.condition(args[1]))})`;
  }

  assign({ targets, values }) {
    const keys = targets.map((target) => (target.keys?.[0] === '*' ? null : target.keys?.map((key) => this.term(key))));
    const results = values.map((value, i) =>
      value === '*' && MAPS.includes(targets[i]) ? this.unknown(sortOfName(targets[i])) : this.term(value),
    );
    targets.forEach((target, i) => {
      const name = target.map ?? target;
      const whole =
        keys[i] === null ? filled(arityOf(name), results[i]) : store(this.env[name], keys[i] ?? [], results[i]);
      this.env[name] = this.named(`(ite ${this.guard} ${whole} ${this.env[name]})`, sortOfName(name));
    });
  }

  run(statements) {
    for (const s of statements) {
      if (s.type === 'assign') this.assign(s);
      if (s.type === 'atomic') this.run(s.body);
      if (!s.test) continue;
      const test = this.named(this.condition(s.test), 'Bool');
      const [yes, no] = [test, `(not ${test})`].map((side) => `(and ${this.guard} ${side})`);
      if (s.type === 'assert') this.failures.push(no);
      const after = (guard, body) => Object.assign(this, { guard }).run(body);
      this.guard = this.named(s.type === 'if' ? `(or ${after(yes, s.yes)} ${after(no, s.no)})` : yes, 'Bool');
    }
    return this.guard;
  }
}

/** A script that is `sat` if an assertion of the expanded program can fail. */
export function failureQuery({ init, main }) {
  const encoder = new Encoder();
  encoder.run([...init, ...main]);
  return [...encoder.lines, `(assert (or false ${encoder.failures.join(' ')}))`, '(check-sat)'].join('\n');
}
