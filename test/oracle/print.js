// Writes the tests' trees as text, one step to a line.
import { CONSTANTS, OPERATORS, SHARED } from './names.js';

const list = (terms) => terms.map(printTerm).join(', ');
const printThread = ({ process, member }) => (member === undefined ? process : `${process}(${printTerm(member)})`);
const printBinder = ({ binder, set }) => `${binder} in ${printSet(set)}`;

function printSet(set) {
  if (typeof set === 'string') return set;
  return set.members ? `{${list(set.members)}}` : `${printTerm(set.from)}..${printTerm(set.to)}`;
}

export function printTerm(term) {
  if (typeof term !== 'object') return term < 0 ? `(${term})` : `${term}`;
  if (term.op === 'holds') return `(${printTerm(term.value)} == true)`;
  if (term.op) return term.op === 'true' || term.op === 'false' ? term.op : `(${printFormula(term)})`;
  if (term.isFresh) return 'fresh()';
  if (term.test) return `((${printFormula(term.test)}) ? ${printTerm(term.yes)} : ${printTerm(term.no)})`;
  if (term.oneOf) return printSet(term.oneOf);
  if (term.map) return `${term.map}[${list(term.keys)}]`;
  if (term.local) return `${printThread(term)}.${term.local}`;
  if (term.define) return term.args.length === 0 ? term.define : `${term.define}(${list(term.args)})`;
  if (!OPERATORS.includes(term.f)) return `${term.f}(${list(term.args)})`;
  return `(${term.args.length === 1 ? '-' : ''}${term.args.map(printTerm).join(` ${term.f} `)})`;
}

export function printFormula(formula) {
  const { op, quantifier } = formula;
  if (formula.define) return printTerm(formula);
  if ('left' in formula) return `${printTerm(formula.left)} ${op} ${printTerm(formula.right)}`;
  if (op === 'relation') return `${formula.f}(${list(formula.args)})`;
  if (op === 'holds') return printTerm(formula.value);
  if (op === 'in') return `${printTerm(formula.value)} in ${printSet(formula.set)}`;
  if (op === 'same') return formula.maps.join(' == ');
  if (op === '@') return `@${formula.process ? `${printThread(formula)}.` : ''}${formula.label}`;
  if (!formula.args) return op;
  const [a, b] = formula.args.map((arg) => `(${printFormula(arg)})`);
  if (formula.binder) return `${op} ${printBinder(formula)}: ${a}`;
  if (b === undefined) return `${quantifier ?? ''}${op} ${a}`;
  return quantifier ? `${quantifier}[${a} ${op} ${b}]` : `${a} ${op} ${b}`;
}

function printDefinitions({ declarations = [], consts = {}, defines = {} }) {
  const printConst = (value) => (value.members || 'from' in Object(value) ? printSet(value) : printTerm(value));
  return [
    `distinct ${CONSTANTS.join(', ')};`,
    ...declarations,
    ...Object.entries(consts).map(([name, value]) => `const ${name} = ${printConst(value)};`),
    ...Object.entries(defines).map(
      ([name, { parameters, body }]) => `define ${printTerm({ define: name, args: parameters })} = ${printTerm(body)};`,
    ),
    // Never called: it makes every name that a property may use known.
    `procedure names() { l1: l2: assume(p(h(f(a), g(b, c), d)) && q(${SHARED.slice(-2)})); }`,
  ];
}

function printSpecification({ fairProcesses, fair, strong = [], properties }) {
  const printStrong = (line) =>
    `${line.binder ? `forall ${printBinder(line)}: ` : ''}G F (${printFormula(line.premise)}) -> G F (${printFormula(line.goal)})`;
  return [
    ...(fairProcesses ? [fairProcesses === 'strong' ? 'fair strong processes;' : 'fair processes;'] : []),
    ...[...fair.map(printFormula), ...strong.map(printStrong)].map((condition) => `fair ${condition};`),
    ...properties.map(({ logic, formula }, i) => `${logic} q${i}: ${printFormula(formula)};`),
  ];
}

/** Also gives each statement and each rule its `line`. */
export function printProgram(program) {
  const lines = printDefinitions(program);
  const block = (head, statements, tail = '}') => {
    lines.push(head);
    statements.forEach(statement);
    if (tail) lines.push(tail);
  };

  function statement(s) {
    s.line = lines.length + 1;
    const label = s.label ? `${s.label}: ` : '';
    const simple = (text) => lines.push(`${label}${text};`);
    if (s.type === 'assign') simple(`${list(s.targets)} := ${list(s.values)}`);
    else if (s.type === 'call') simple(`${s.target ? `${printTerm(s.target)} := ` : ''}call work(${list(s.args)})`);
    else if (s.type === 'return') simple(`return ${printTerm(s.value)}`);
    else if (s.type === 'atomic') block(`${label}atomic {`, s.body);
    else if (s.type === 'for') block(`for (${printBinder(s)}) {`, s.body);
    else if (s.type === 'while') block(`${label}while (${printFormula(s.test)}) {`, s.body);
    else if (s.type === 'if') {
      block(`${label}if (${printFormula(s.test)}) {`, s.yes, '');
      block('} else {', s.no);
    } else simple(s.test ? `${s.type}(${printFormula(s.test)})` : s.type);
  }

  block('procedure work(v) { local t;', program.procedure);
  block('init {', program.init);
  program.main.forEach(statement);
  for (const process of program.processes) {
    const { name, binders = [], isRule, local, body } = process;
    const family = binders.length > 0 ? `(${binders.map(printBinder).join(', ')})` : '';
    process.line = lines.length + 1;
    block(`${isRule ? 'rule' : 'process'} ${name}${family} {${local ? ` local ${local};` : ''}`, body);
  }
  return [...lines, ...printSpecification(program)].join('\n');
}
