// Writes the tests' trees as text, one step to a line, and reads back the facts that cupcheck prints.
import { CONSTANTS, SHARED } from './generate.js';

export const printTerm = (term) =>
  typeof term === 'string' ? term : `${term.f}(${term.args.map(printTerm).join(', ')})`;

export function printFormula(formula) {
  const { op, quantifier } = formula;
  if (op === '==' || op === '!=') return `${printTerm(formula.left)} ${op} ${printTerm(formula.right)}`;
  if (op === 'relation') return printTerm(formula);
  if (op === '@') return `@${formula.label}`;
  if (!formula.args) return op;
  const [a, b] = formula.args.map((arg) => `(${printFormula(arg)})`);
  if (b === undefined) return `${quantifier ?? ''}${op} ${a}`;
  return quantifier ? `${quantifier}[${a} ${op} ${b}]` : `${a} ${op} ${b}`;
}

/** Also gives each statement its `line`. */
export function printProgram(program) {
  const lines = [`distinct ${CONSTANTS.join(', ')};`];
  const block = (head, statements, tail = '}') => {
    lines.push(`${head} {`);
    statements.forEach(statement);
    if (tail) lines.push(tail);
  };

  function statement(s) {
    s.line = lines.length + 1;
    const label = s.label ? `${s.label}: ` : '';
    const simple = (text) => lines.push(`${label}${text};`);
    if (s.type === 'assign') simple(`${s.targets.join(', ')} := ${s.values.map(printTerm).join(', ')}`);
    else if (s.type === 'call') simple(`${s.target ? `${s.target} := ` : ''}call work(${s.args.map(printTerm)})`);
    else if (s.type === 'return') simple(`return ${printTerm(s.value)}`);
    else if (s.type === 'atomic') block(`${label}atomic`, s.body);
    else if (s.type === 'while') block(`${label}while (${printFormula(s.test)})`, s.body);
    else if (s.type === 'if') {
      block(`${label}if (${printFormula(s.test)})`, s.yes, '');
      block('} else', s.no);
    } else simple(s.test ? `${s.type}(${printFormula(s.test)})` : s.type);
  }

  // Never called: it makes every name that a property may use known.
  lines.push(`procedure names() { l1: l2: assume(p(h(f(a), g(b, c), d)) && q(${SHARED.slice(-2)})); }`);
  lines.push('procedure work(v) { local t;');
  program.procedure.forEach(statement);
  lines.push('}');
  block('init', program.init);
  program.main.forEach(statement);
  for (const { name, local, body } of program.processes) {
    lines.push(`process ${name} { local ${local};`);
    body.forEach(statement);
    lines.push('}');
  }
  if (program.fairProcesses) lines.push('fair processes;');
  lines.push(...program.fair.map((formula) => `fair ${printFormula(formula)};`));
  lines.push(...program.properties.map(({ logic, formula }, i) => `${logic} q${i}: ${printFormula(formula)};`));
  return lines.join('\n');
}

/** cupcheck brackets every nested connective in a fact, so there is no precedence to know. */
export function readFact(text) {
  const tokens = text.match(/[\w.']+|[=!]=|&&|\|\||->|[(),!]/g);
  const take = (token) => tokens[0] === token && tokens.shift();

  function term() {
    const name = tokens.shift();
    if (!take('(')) return name;
    const args = [term()];
    while (take(',')) args.push(term());
    take(')');
    return { f: name, args };
  }

  function operand() {
    if (take('!')) return { op: '!', args: [operand()] };
    if (take('(')) return [formula(), take(')')][0];
    const left = term();
    const op = take('==') || take('!=');
    if (op) return { op, left, right: term() };
    return typeof left === 'string' ? { op: left } : { op: 'relation', ...left };
  }

  function formula() {
    let result = operand();
    for (let op; (op = take('&&') || take('||') || take('->'));) result = { op, args: [result, operand()] };
    return result;
  }

  return formula();
}
