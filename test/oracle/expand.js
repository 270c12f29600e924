// Removes consts, defines, sets, `for`, quantifiers and families from the tests' trees, by substitution.
import { calculate } from './names.js';
import { printProgram } from './print.js';
import { compare, FALSE, op, TRUE } from './trees.js';

const chain = (connective, parts) =>
  parts.length === 0 ? { '&&': TRUE, '||': FALSE }[connective] : parts.reduce((x, y) => op(connective, x, y));

/** The program that the executor runs. Each statement has its `line` in `text`. */
export function expand(program) {
  const text = printProgram(program);
  const { consts = {}, defines = {} } = program;

  const known = (term) => (term.f ? calculate(term.f, term.args.map(known)) : term);

  function membersOf(set, scope) {
    if (typeof set === 'string') return membersOf(consts[set], {});
    if (set.members) return substitute(set.members, scope);
    const [from, to] = substitute([set.from, set.to], scope).map(known);
    return Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);
  }

  /** A scope for each value of the binder. */
  const scopesOf = ({ binder, set }, scope) =>
    [...new Set(membersOf(set, scope).map(known))].map((member) => ({ ...scope, [binder]: member }));

  const threadOf = ({ process, member }, scope) =>
    member === undefined ? process : `${process}(${known(substitute(member, scope))})`;

  function substitute(node, scope) {
    if (typeof node === 'string') return scope[node] ?? (node in consts ? substitute(consts[node], {}) : node);
    if (typeof node !== 'object' || node === null) return node;
    if (Array.isArray(node)) return node.flatMap((part) => substitute(part, scope));
    if (node.define) {
      const { parameters, body } = defines[node.define];
      return substitute(body, Object.fromEntries(parameters.map((name, i) => [name, substitute(node.args[i], scope)])));
    }
    if (node.oneOf) return { oneOf: membersOf(node.oneOf, scope) };
    if (node.type === 'for') return scopesOf(node, scope).flatMap((inner) => substitute(node.body, inner));
    if (node.op === '@') return { op: '@', label: node.label, process: threadOf(node, scope) };
    if (node.local) return `${threadOf(node, scope)}.${node.local}`;
    if (node.op === 'in') {
      const value = substitute(node.value, scope);
      const equalities = membersOf(node.set, scope).map((member) => compare('==', value, member));
      return chain('||', equalities);
    }
    if (node.binder) {
      const instances = scopesOf(node, scope).map((inner) => substitute(node.args[0], inner));
      return chain(node.op === 'forall' ? '&&' : '||', instances);
    }
    return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, substitute(part, scope)]));
  }

  function members({ name, binders = [], isRule, local, body, line }) {
    const scopes = binders.reduce((all, binder) => all.flatMap((scope) => scopesOf(binder, scope)), [{}]);
    return scopes.map((scope) => {
      const steps = substitute(body, scope);
      return {
        name: binders.length === 0 ? name : `${name}(${Object.values(scope).join(', ')})`,
        local,
        body: isRule ? [{ type: 'rule', line, locals: local ? [local] : [], body: steps }] : steps,
      };
    });
  }

  const { init, main, procedure, properties, fair, strong = [], processes, fairProcesses } = program;
  /** A `forall` around a condition of fairness stands for one condition for each member. */
  const conditions = (line) =>
    (line.binder ? scopesOf(line, {}) : [{}]).map((scope) =>
      substitute({ premise: line.premise, goal: line.goal }, scope),
    );
  return {
    ...substitute({ init, main, procedure, properties, fair }, {}),
    strong: strong.flatMap(conditions),
    processes: processes.flatMap(members),
    fairProcesses,
    text,
  };
}
