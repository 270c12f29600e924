/** What the paper's definition of coherence applies to. */
import type { Program } from '../../language/program/ir.js';
import { forEachEvaluated, readBy, stepsOf, writtenBy } from '../../language/program/walk.js';
import { errorAt, InputError } from '../../language/syntax/diagnostic.js';
import type { Span } from '../../language/syntax/source.js';

/** Arrays and arithmetic on numbers are plain variables and constants in another form. The other theories are not. */
export function requireCovered(program: Program): void {
  const { symbols, variables, arrays } = program;
  for (const { body, span } of stepsOf(program)) {
    const refuseMap = (variable: number): void => {
      if (variables[variable].select === undefined || arrays.some(({ map }) => map === variable)) return;
      throw notCovered(
        span,
        `a map such as '${variables[variable].name}', whose keys are not known to be few`,
        program,
      );
    };
    [...writtenBy(body), ...readBy(body)].forEach(refuseMap);
    forEachEvaluated(body, (node) => {
      if (node.kind === 'fresh') throw notCovered(node.span, "'fresh()'", program);
      const symbol = 'symbol' in node ? symbols[node.symbol] : undefined;
      if (symbol?.isCommutative && symbol.role !== 'operator') {
        throw notCovered(span, `a commutative symbol such as '${symbol.name}'`, program);
      }
    });
  }
}

export function notCovered(span: Span | undefined, feature: string, { source }: Program): InputError {
  const message = `the paper's definition of coherence does not cover a program that uses ${feature}; 'cupcheck check' still applies`;
  return errorAt(span ?? { source, start: 0, end: 0 }, message);
}
