// Compiler transformations. Each takes a statement and the one after it, and gives what replaces both, if it applies.
// With `isCareless` it leaves out its side condition, or a test.

const namesIn = (node) => (typeof node === 'object' ? Object.values(node).flatMap(namesIn) : [node]);
const inside = (node) => [
  node,
  ...[node.yes, node.no, node.body, node.call].flatMap((block = []) => block.flatMap(inside)),
];
const written = (...nodes) => nodes.flatMap(inside).flatMap(({ set }) => (set ? [[set].flat()[0]] : []));
const meets = (names, node) => namesIn(node).some((name) => names.includes(name));
const hasAny = (node, ...kinds) => inside(node).some((part) => kinds.some((kind) => part[kind]));
const commute = (a, b) =>
  !meets(written(a), b) &&
  !meets(written(b), a) &&
  !hasAny(a, 'assert', 'assume', 'break') &&
  !hasAny(b, 'assert', 'assume', 'break');
const isPlainLoop = (node) => node.while && !hasAny(node, 'break');
const leave = (test) => ({ if: ['!', test], yes: [{ break: true }], no: [] });

export const TRANSFORMATIONS = {
  reorder: ({ node, next, isCareless }) =>
    next && (isCareless || commute(node, next)) && !next.break && { both: [next, node] },
  peel: ({ node, isCareless }) =>
    isPlainLoop(node) && (isCareless ? [...node.body, node] : [{ if: node.while, yes: [...node.body, node], no: [] }]),
  unroll: ({ node, isCareless }) =>
    node.while && [{ ...node, body: [...node.body, ...(isCareless ? [] : [leave(node.while)]), ...node.body] }],
  rotate({ node, isCareless }) {
    const loop = node.while && { while: ['==', 'a', 'a'], body: [...node.body, leave(node.while)] };
    return loop && (isCareless ? [loop] : [{ if: node.while, yes: [loop], no: [] }]);
  },
  unswitch({ node, isCareless }) {
    const place = node.body?.findIndex((part) => part.if && (isCareless || !meets(written(node), part.if)));
    const copy = (arm) => [{ ...node, body: node.body.toSpliced(place, 1, ...node.body[place][arm]) }];
    return place >= 0 && [{ if: node.body[place].if, yes: copy('yes'), no: copy('no') }];
  },
  hoist({ node, isCareless, temporary }) {
    const place = node.body?.findIndex(
      ({ to }) => Array.isArray(to) && to[0] !== '+' && (isCareless || !meets(written(node), to)),
    );
    return (
      place >= 0 && [
        { set: temporary, to: node.body[place].to },
        { ...node, body: node.body.with(place, { ...node.body[place], to: temporary }) },
      ]
    );
  },
  split({ node, isCareless, temporary }) {
    const isNested = Array.isArray(node.to) && node.to[0] !== '?' && Array.isArray(node.to[1]);
    return (
      isNested && [
        { set: temporary, to: node.to[1] },
        { ...node, to: node.to.with(isCareless ? -1 : 1, temporary) },
      ]
    );
  },
  swapOperands: ({ node, isCareless }) =>
    node.to?.[0] === (isCareless ? 'g' : 'c') && [{ ...node, to: [node.to[0], node.to[2], node.to[1]] }],
  invertBranch: ({ node, isCareless }) =>
    node.if && [{ if: isCareless ? node.if : ['!', node.if], yes: node.no, no: node.yes }],
  convertBranch({ node, isCareless }) {
    const only = node.yes?.length === 1 && node.no.length === 0 && typeof node.yes[0].set === 'string' && node.yes[0];
    return only && [{ set: only.set, to: ['?', node.if, only.to, isCareless ? 'a' : only.set] }];
  },
  addDeadWork: ({ node, isCareless, temporary }) =>
    node.set && [{ set: isCareless ? 'z' : temporary, to: ['g', ['f', temporary], 'x'] }, node],
  addDeadStore: ({ node, isCareless }) =>
    Array.isArray(node.set) && (isCareless || !meets(['m'], [node.to])) && [{ set: node.set, to: 'a' }, node],
  outline: ({ node, isCareless }) => !hasAny(node, 'break') && [{ call: isCareless ? [node, node] : [node] }],
  fission({ node, next, isCareless }) {
    if (!next || !isPlainLoop(next) || next.body.length < 3 || node.set !== next.body.at(-1).set) return false;
    const [first, ...rest] = next.body;
    const loopOf = (...body) => [node, { ...next, body }];
    return (
      (isCareless || commute(first, { call: rest.slice(0, -1) })) && {
        both: [...loopOf(first, rest.at(-1)), ...loopOf(...rest)],
      }
    );
  },
};

/** The program with one transformation applied at one place, and its name. */
export function transformed(program, dice, isCareless, temporary) {
  const results = (block, transformation) =>
    block.flatMap((node, i) => {
      const own = transformation({ node, next: block[i + 1], isCareless, temporary });
      const deeper = ['yes', 'no', 'body', 'call'].flatMap((part) =>
        results(node[part] ?? [], transformation).map((inner) => block.with(i, { ...node, [part]: inner })),
      );
      return [...(own ? [block.toSpliced(i, own.both ? 2 : 1, ...(own.both ?? own))] : []), ...deeper];
    });
  const options = Object.entries(TRANSFORMATIONS)
    .map(([name, transformation]) => ({ name, programs: results(program, transformation) }))
    .filter(({ programs }) => programs.length > 0);
  const { name, programs } = dice.pick(options);
  return { name, program: dice.pick(programs) };
}
