// The same problems, written directly for other tools.
import { repeat } from './families.js';

export function switchesInPromela(n) {
  const toggle = (i) => `if :: true -> if :: s${i} == 1 -> s${i} = 0 :: else -> s${i} = 1 fi :: true fi;`;
  return `bit ${repeat(n, (i) => `s${i}`, ', ')};
    active proctype main() { do :: true -> ${repeat(n, toggle)} round: skip od }
    ltl goes_on { [] <> main@round }\n`;
}

/** Location 0 is the loop's test. Switch i has the four from 4i + 1 on, and `round` comes last. */
export function switchesInSmv(n) {
  const round = 4 * n + 1;
  const moves = (i) => {
    const at = 4 * i + 1;
    return `pc = ${at} : {${at + 1}, ${at + 4}}; pc = ${at + 1} : s${i} ? ${at + 2} : ${at + 3}; pc in {${at + 2}, ${at + 3}} : ${at + 4};`;
  };
  const assign = (i) =>
    `init(s${i}) := FALSE; next(s${i}) := case pc = ${4 * i + 3} : FALSE; pc = ${4 * i + 4} : TRUE; TRUE : s${i}; esac;`;
  return `MODULE main
    VAR pc : 0..${round}; ${repeat(n, (i) => `s${i} : boolean;`)}
    ASSIGN init(pc) := 0; next(pc) := case pc = 0 : 1; ${repeat(n, moves)} TRUE : 0; esac;
    ${repeat(n, assign)}
    CTLSPEC AG EF (${repeat(n, (i) => `!s${i}`, ' & ')})
    LTLSPEC G F pc = ${round}\n`;
}

/** The paper's example over a few values. An entry of a function's table is picked when it is first needed. */
export function lockstepInPromela(values) {
  return `#define UNSET 255
    byte n[${values}] = UNSET, f[${values * values}] = UNSET;
    byte x, y, t, a, b, c, d;
    inline pick(v) { if ${repeat(values, (i) => `:: v = ${i}`, ' ')} fi }
    inline apply(v, entry) { atomic { if :: entry == UNSET -> pick(entry) :: else fi; v = entry } }
    active proctype main() {
      atomic { pick(t); pick(a); pick(b); pick(c); pick(d) };
      x = t; y = t;
      do :: c != d -> apply(x, n[x]); apply(y, n[y]); apply(c, n[c]) :: else -> break od;
      apply(x, f[a * ${values} + x]); apply(y, f[b * ${values} + y]);
      assert(a != b || x == y)
    }\n`;
}

const ARRAY = '(Array Int Int)';
const STATE = {
  n: ARRAY,
  f: `(Array Int ${ARRAY})`,
  ...Object.fromEntries([...'xytabcd'].map((name) => [name, 'Int'])),
};

/**
 * `steps` are `[from, condition, assignments, to]`, and each predicate has the `carried` variables.
 * Functions are arrays: Horn solvers have no uninterpreted ones.
 */
function hornClauses(carried, steps) {
  const at = (point, assignments = {}) => {
    if (typeof point === 'boolean') return `${point}`;
    return `(at${point} ${[...carried].map((name) => assignments[name] ?? name).join(' ')})`;
  };
  const points = new Set(steps.map(([from]) => from).filter((point) => point !== true));
  const bound = Object.entries(STATE).map(([name, sort]) => `(${name} ${sort})`);
  return [
    '(set-logic HORN)',
    ...[...points].map(
      (point) => `(declare-fun at${point} (${[...carried].map((name) => STATE[name]).join(' ')}) Bool)`,
    ),
    ...steps.map(([from, condition, assignments, to]) => {
      return `(assert (forall (${bound.join(' ')}) (=> (and ${at(from)} ${condition}) ${at(to, assignments)})))`;
    }),
    '(check-sat)',
  ].join('\n');
}

const next = (name) => ({ [name]: `(select n ${name})` });
const applied = (first, second) => `(select (select f ${first}) ${second})`;

export const LOCKSTEP_AS_HORN_CLAUSES = {
  'line by line': hornClauses('nfxytabcd', [
    [true, 'true', { x: 't' }, 2],
    [2, 'true', { y: 't' }, 3],
    [3, '(distinct c d)', {}, 4],
    [4, 'true', next('x'), 5],
    [5, 'true', next('y'), 6],
    [6, 'true', next('c'), 3],
    [3, '(= c d)', {}, 8],
    [8, 'true', { x: applied('a', 'x') }, 9],
    [9, 'true', { y: applied('b', 'y') }, 10],
    [10, '(= a b)', {}, 11],
    [11, '(distinct x y)', {}, false],
  ]),
  'for the loop and its variables alone': hornClauses('nxycd', [
    [true, 'true', { x: 't', y: 't' }, 3],
    [3, '(distinct c d)', { ...next('x'), ...next('y'), ...next('c') }, 3],
    [3, `(and (= c d) (= a b) (distinct ${applied('a', 'x')} ${applied('b', 'y')}))`, {}, false],
  ]),
};

/** The system of examples/german.upl, with two data values, and with Murphi's own symmetry over nodes and data. */
export function germanInMurphi(nodes) {
  const rule = (guard, body) => `rule ${guard} ==> begin ${body} end;`;
  const hand = (kind) =>
    `c[i].grant := ${kind}; c[i].grantData := memory; c[i].sharer := true; undefine command; undefine client;`;
  const is = (field, value) => `!isundefined(${field}) & ${field} = ${value}`;
  const mayGrant = (kind) => `${is('command', kind)} & client = i & isundefined(c[i].grant) & !exclusive`;
  return `type Node: scalarset(${nodes}); Value: scalarset(2);
      Message: enum { ReqS, ReqE, Inv, InvAck, GntS, GntE };
      Cache: record state: enum { I, S, M }; request, grant, ack: Message; data, grantData, ackData: Value; sharer, pending: boolean; end;
    var c: array [Node] of Cache; exclusive: boolean; command: Message; client: Node; memory, latest: Value;
    ruleset v: Value do startstate begin
      for i: Node do c[i].state := I; c[i].sharer := false; c[i].pending := false; end;
      exclusive := false; memory := v; latest := v;
    end end;
    ruleset i: Node do
      ${rule('isundefined(c[i].request) & c[i].state = I', 'c[i].request := ReqS;')}
      ${rule('isundefined(c[i].request) & c[i].state != M', 'c[i].request := ReqE;')}
      ${rule('isundefined(command) & !isundefined(c[i].request)', 'command := c[i].request; client := i; undefine c[i].request; for j: Node do c[j].pending := c[j].sharer end;')}
      ${rule('isundefined(c[i].grant) & c[i].pending & !isundefined(command) & (command = ReqE | exclusive)', 'c[i].grant := Inv; c[i].pending := false;')}
      ${rule(`${is('c[i].grant', 'Inv')} & isundefined(c[i].ack)`, 'if c[i].state = M then c[i].ackData := c[i].data end; undefine c[i].grant; c[i].ack := InvAck; c[i].state := I; undefine c[i].data;')}
      ${rule('!isundefined(c[i].ack) & !isundefined(command)', 'undefine c[i].ack; c[i].sharer := false; if exclusive then exclusive := false; memory := c[i].ackData; undefine c[i].ackData end;')}
      ${rule(mayGrant('ReqS'), hand('GntS'))}
      ${rule(`${mayGrant('ReqE')} & forall j: Node do !c[j].sharer end`, `${hand('GntE')} exclusive := true;`)}
      ${rule('!isundefined(c[i].grant) & c[i].grant != Inv', 'c[i].state := c[i].grant = GntS ? S : M; c[i].data := c[i].grantData; undefine c[i].grant; undefine c[i].grantData;')}
      ruleset v: Value do ${rule('c[i].state = M', 'c[i].data := v; latest := v;')} end;
    end;
    invariant forall i: Node do forall j: Node do i != j & c[i].state = M -> c[j].state = I end end;
    invariant (!exclusive -> memory = latest) & forall i: Node do c[i].state != I -> c[i].data = latest end;\n`;
}
