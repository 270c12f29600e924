/** What must hold of calls before procedures can be expanded. */
import { cached, present } from '../../support/collections.js';
import { inOrderOfUse } from '../../support/dependencies.js';
import { clipped, withCommas } from '../../support/wording.js';
import { childrenOf, descendants, type Call, type Head, type Routine, type Statement } from '../syntax/ast.js';
import { errorAt } from '../syntax/diagnostic.js';
import { MAX_STEPS } from '../syntax/input-limits.js';
import type { Span } from '../syntax/source.js';
import type { Outline } from './outline.js';

export function checkCalls(outline: Outline): void {
  const sizes = expandedSizes(outline);
  const roots = [...outline.main, ...outline.processes.map((routine) => routine.body)];
  let steps = 0;
  for (const statement of descendants(roots)) {
    steps += sizeOf(statement, sizes);
    if (steps > MAX_STEPS) {
      const limit = withCommas(MAX_STEPS);
      throw errorAt(statement.span, `with its procedures expanded, the program is over the limit of ${limit} steps`);
    }
  }
  const gaps = new Map<Routine, Span | undefined>();
  for (const call of callsIn([...roots, ...[...outline.procedures.values()].map((routine) => routine.body)])) {
    const procedure = present(outline.procedures.get(call.name.text));
    const gap = call.target && cached(gaps, procedure, () => endWithoutValue(procedure));
    if (gap) {
      throw errorAt(call.span, `this call needs a value, but '${call.name.text}' can end without returning one`, {
        span: gap,
        message: "it can end here; add 'return' with a value",
      });
    }
  }
}

function callsIn(statements: readonly Statement[]): Call[] {
  return descendants(statements).filter((statement) => statement.kind === 'call');
}

/** The steps that a statement adds by itself, its children aside. */
function sizeOf(statement: Statement, sizes: ReadonlyMap<string, number>): number {
  if (statement.kind === 'call') return 1 + present(sizes.get(statement.name.text));
  if (statement.kind === 'if') return statement.arms.length;
  return ['block', 'labelled', 'local'].includes(statement.kind) ? 0 : 1;
}

/** The steps of each procedure once its own calls are expanded. Refuses recursion. */
function expandedSizes({ procedures }: Outline): Map<string, number> {
  const sizes = new Map<string, number>();
  const bodyOf = (name: string): Statement => present(procedures.get(name)).body;
  const order = inOrderOfUse(
    procedures.keys(),
    (caller) => callsIn([bodyOf(caller)]).map(({ name, span }) => ({ text: name.text, span })),
    ({ span }, cycle) => {
      throw errorAt(span, `recursion is not supported: ${clipped(cycle.join(' -> '), 500)}`);
    },
  );
  for (const name of order) {
    const steps = descendants([bodyOf(name)]).reduce((sum, statement) => sum + sizeOf(statement, sizes), 0);
    sizes.set(name, steps);
  }
  return sizes;
}

/** The ways in which control can leave a statement. */
interface Exits {
  readonly completes: boolean;
  readonly breaks: boolean;
  readonly bareReturn?: Span;
}

const COMPLETES: Exits = { completes: true, breaks: false };

function endWithoutValue({ body }: Routine): Span | undefined {
  const exits = exitsOf(body);
  return exits.bareReturn ?? (exits.completes ? { ...body.span, start: body.span.end - 1 } : undefined);
}

function either(a: Exits, b: Exits): Exits {
  return {
    completes: a.completes || b.completes,
    breaks: a.breaks || b.breaks,
    bareReturn: a.bareReturn ?? b.bareReturn,
  };
}

function isAlwaysTrue({ test }: Head): boolean {
  return test.kind === 'literal' && test.value === true;
}

function exitsOf(statement: Statement): Exits {
  switch (statement.kind) {
    case 'return':
      return { completes: false, breaks: false, bareReturn: statement.value ? undefined : statement.span };
    case 'break':
      return { completes: false, breaks: true };
    case 'while': {
      const { breaks, bareReturn } = exitsOf(statement.body);
      return { completes: breaks || !isAlwaysTrue(statement.head), breaks: false, bareReturn };
    }
    case 'if':
      return statement.arms.reduceRight(
        (rest, arm) => (isAlwaysTrue(arm.head) ? exitsOf(arm.body) : either(exitsOf(arm.body), rest)),
        statement.otherwise ? exitsOf(statement.otherwise) : COMPLETES,
      );
    default:
      return childrenOf(statement).reduce(
        (before, child) => (before.completes ? either({ ...before, completes: false }, exitsOf(child)) : before),
        COMPLETES,
      );
  }
}
