/** Reads a congruence graph as formulas over the program's variables. */
import { allOf, anyOf, implies, not, variableTerm } from '../../language/program/conditions.js';
import type { Condition, Term, Vocabulary } from '../../language/program/ir.js';
import { groupBy } from '../../support/collections.js';
import { ClassNames, namingVariables, steadiness } from './class-names.js';
import { FALSE_CLASS, FIRST_DATA_CLASS, isLost, TRUE_CLASS, type CongruenceGraph } from './congruence-graph.js';
import { mapFacts } from './map-facts.js';
import type { Entry } from './theory.js';

/** In a brief listing, a larger context is compared with its first member only. */
const MAX_BRIEF_CONTEXT = 8;

/**
 * The conjuncts that a canonical graph stands for, less what `distinct` declares. Frozen classes are eliminated by the
 * cover: `x = f(a, w)` and `y = f(b, w)` become `a == b -> x == y`.
 */
export function factsOf(graph: CongruenceGraph, vocabulary: Vocabulary, extent: 'brief' | 'full'): Condition[] {
  const names = new ClassNames(graph, vocabulary);
  const compare = (a: number, b: number, equal: boolean): Condition => {
    return comparisonOf(names.termOf(a), names.termOf(b), equal, vocabulary);
  };
  const facts: Condition[] = [];
  const reachable = new Set([
    ...[FALSE_CLASS, TRUE_CLASS, ...graph.numberClasses],
    ...graph.entries.map((entry) => entry.result),
    ...Array.from(graph.boundVariables, (variable) => graph.classOf[variable]),
    ...graph.logs.flatMap(({ fill, writes }) => [fill, ...writes.flat()]),
    ...graph.orderings,
    ...graph.disequalities,
    ...graph.freshClasses,
  ]);
  for (const variable of namingVariables(graph)) {
    const [own, name] = [variableTerm(variable), names.termOf(graph.classOf[variable])];
    if (name.kind !== 'variable' || name.variable !== variable) facts.push(comparisonOf(name, own, true, vocabulary));
  }
  for (let i = 0; i < graph.orderings.length; i += 2) {
    const [left, right] = graph.orderings.slice(i, i + 2).map((c) => names.termOf(c));
    facts.push({ kind: 'order', operator: '<', left, right });
  }
  graph.freshClasses.forEach((a, i) => graph.freshClasses.slice(0, i).forEach((b) => facts.push(compare(a, b, false))));
  facts.push(...mapFacts(graph, names, extent));
  const pairs = graph.disequalities;
  for (let i = 0; i < pairs.length; i += 2) facts.push(compare(pairs[i], pairs[i + 1], false));

  const fromCongruence = (a: Entry, b: Entry): Condition[] => {
    if (a.result === b.result) return [];
    const premises = a.args.flatMap((arg, i) => (arg === b.args[i] ? [] : [compare(arg, b.args[i], true)]));
    if (Math.max(a.result, b.result) < FIRST_DATA_CLASS) return [anyOf(premises.map(not))];
    return [implies(allOf(premises), compare(a.result, b.result, true))];
  };
  const isMirror = ({ symbol, args, result }: Entry): boolean => {
    const mirror = vocabulary.symbols[symbol].isCommutative && graph.lookUp(symbol, args.toReversed());
    return (
      mirror !== false &&
      mirror?.result === result &&
      args.every((arg) => reachable.has(arg)) &&
      (args[0] > args[1] || names.defines(mirror))
    );
  };
  const isOfHiddenBase = ({ args: [base] }: Entry): boolean =>
    !names.has(base) && graph.logs.some(({ map }) => graph.classOf[map] === base);
  const entries = graph.entries.filter(
    (entry) => !isLost(entry) && !names.defines(entry) && !isMirror(entry) && !isOfHiddenBase(entry),
  );
  const contextOf = ({ symbol, args }: Entry): string | undefined =>
    args.every((arg) => reachable.has(arg))
      ? undefined
      : [symbol, ...args.map((arg) => (reachable.has(arg) ? '' : arg))].join();
  for (const [context, members] of groupBy(entries, contextOf)) {
    members.forEach((entry, i) => {
      if (context === undefined) return void facts.push(entryFact(entry, names, vocabulary));
      const earlier = members.slice(0, extent === 'brief' && members.length > MAX_BRIEF_CONTEXT ? Math.min(i, 1) : i);
      for (const other of earlier) facts.push(...fromCongruence(other, entry));
    });
  }
  return facts;
}

function entryFact(entry: Entry, names: ClassNames, { symbols }: Vocabulary): Condition {
  const term = names.application(entry);
  if (symbols[entry.symbol].role !== 'relation') {
    return { kind: 'comparison', equal: true, left: names.termOf(entry.result), right: term };
  }
  const relation: Condition = { ...term, kind: 'relation' };
  return entry.result === TRUE_CLASS ? relation : not(relation);
}

/** The steadier side goes on the right, as a person would write it, and a fact reads the same in every state. */
export function comparisonOf(a: Term, b: Term, equal: boolean, vocabulary: Vocabulary): Condition {
  const [left, right] = [a, b].sort((x, y) => {
    if (x.kind === 'literal' || y.kind === 'literal') {
      return Number(x.kind === 'literal') - Number(y.kind === 'literal');
    }
    if (x.kind !== 'variable' || y.kind !== 'variable') {
      return Number(y.kind === 'variable') - Number(x.kind === 'variable');
    }
    return steadiness(x.variable, vocabulary) - steadiness(y.variable, vocabulary) || x.variable - y.variable;
  });
  return { kind: 'comparison', equal, left, right };
}
