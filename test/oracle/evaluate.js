// Terms and conditions. Each gives its ways through, as `[result, configuration]`. A `domain` says what values are: see
// symbolic.js and concrete.js. A configuration is never changed, only copied.
import { arityOf, keyOf, MAPS } from './names.js';

export const then = (outcomes, next) => outcomes.flatMap(([result, config]) => next(result, config));
const giving = (outcomes, change) => outcomes.map(([result, config]) => [change(result), config]);

/** A map is `{ base, fill, writes }`, with the latest write first. */
export const mapIn = (config, name) => config.maps[name] ?? { base: name, writes: [] };

function areAllEqual([key, ...keys], [other, ...others], config, domain) {
  if (key === undefined) return [[true, config]];
  return then(domain.equal(config, key, other), (equal, c) =>
    equal ? areAllEqual(keys, others, c, domain) : [[false, c]],
  );
}

export function readCell({ base, fill, writes: [latest, ...writes] }, keys, config, domain) {
  if (!latest) return fill === undefined ? [domain.cell(config, base, keys)] : [[fill, config]];
  return then(areAllEqual(keys, latest.keys, config, domain), (isHit, c) =>
    isHit ? [[latest.value, c]] : readCell({ base, fill, writes }, keys, c, domain),
  );
}

export function evaluate(term, config, domain) {
  if (term === '*') return [domain.unknown(config)];
  if (typeof term === 'number') return [[domain.literal(term), config]];
  if (MAPS.includes(term)) return [[mapIn(config, term), config]];
  if (typeof term === 'string') return [[domain.read(config, keyOf(term, config.thread)), config]];
  if (term.op) return giving(ways(term, config, domain), domain.literal);
  if (term.isFresh) return domain.fresh(config);
  if (term.test) return then(ways(term.test, config, domain), (is, c) => evaluate(is ? term.yes : term.no, c, domain));
  if (term.oneOf) return domain.pick(config, term.oneOf, (member, c) => evaluate(member, c, domain));
  if (term.map) {
    return then(evaluateAll(term.keys, config, domain), (keys, c) => readCell(mapIn(c, term.map), keys, c, domain));
  }
  return evaluateAll(term.args, config, domain).map(([args, c]) => domain.apply(c, term.f, args));
}

/** From left to right. */
export function evaluateAll(terms, config, domain, each = evaluate) {
  return terms.reduce(
    (outcomes, term) => then(outcomes, (values, c) => giving(each(term, c, domain), (value) => [...values, value])),
    [[[], config]],
  );
}

const SIGNS = { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1] };

/** `plain` gives the value of an atom that is not about data. */
export function ways(formula, config, domain, plain) {
  const { op, args } = formula;
  const noted = (outcomes) => outcomes.map(([answer, c]) => [answer, { ...c, answers: [...c.answers, answer] }]);
  const withSides = (next) => then(evaluateAll([formula.left, formula.right], config, domain), next);
  if (op === 'true' || op === 'false') return [[op === 'true', config]];
  if (op === '*') return noted(domain.choose(config));
  if (op === 'holds') return ways({ op: '==', left: formula.value, right: { op: 'true' } }, config, domain);
  if (op === 'relation') {
    return noted(then(evaluateAll(args, config, domain), (values, c) => domain.related(c, formula.f, values)));
  }
  if (op === '==' || op === '!=') {
    const outcomes = withSides(([left, right], c) => domain.equal(c, left, right, formula));
    return giving(noted(outcomes), (equal) => equal === (op === '=='));
  }
  if (op in SIGNS) {
    const outcomes = withSides(([left, right], c) => domain.order(c, left, right));
    return giving(outcomes, (sign) => SIGNS[op].includes(sign));
  }
  if (op === 'same') {
    const [[keys, drawn]] = evaluateAll(Array(arityOf(formula.maps[0])).fill('*'), config, domain);
    const cells = evaluateAll(formula.maps, drawn, domain, (map, c) => readCell(mapIn(c, map), keys, c, domain));
    return then(cells, ([left, right], c) => domain.equal(c, left, right));
  }
  if (!['!', '&&', '||', '->', '<->'].includes(op)) return [[plain(formula), config]];
  return then(ways(args[0], config, domain, plain), (first, c) => {
    if (op === '!') return [[!first, c]];
    if (op !== '<->' && first === (op === '||')) return [[op !== '&&', c]];
    return giving(ways(args[1], c, domain, plain), (second) => (op === '<->' ? first === second : second));
  });
}
