// An ESLint rule: imports within src/ go one way, types included.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import typescript from 'typescript';

const SOURCE = join(import.meta.dirname, '../src');

const resolved = (file, specifier) => join(dirname(file), specifier.replace(/\.js$/, '.ts'));
/** A folder within a stage is part of it. */
const stageOf = (file) => relative(SOURCE, dirname(file)).split(sep).slice(0, 2).join('/');

function importsOf(file) {
  const { importedFiles } = typescript.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '');
  return importedFiles.flatMap(({ fileName }) => (fileName.startsWith('.') ? [resolved(file, fileName)] : []));
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainOfImports(from, to, known) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (!known.has(file)) known.set(file, importsOf(file));
    for (const next of known.get(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return chains.get(to);
}

/** `stages` are folders of src/, each of which may import from earlier ones, or else from those that `only` gives it. */
export function importOrder(stages, only) {
  const problemWith = (file, target, known) => {
    const [own, other] = [stageOf(file), stageOf(target)];
    if (!stages.includes(own)) return `Give the folder ${own} its place among the stages in eslint.config.js.`;
    const earlier = only[own] ?? stages.slice(0, stages.indexOf(own));
    if (own !== other) return earlier.includes(other) ? undefined : `${own} may not import from ${other}.`;
    const circle = chainOfImports(target, file, known)?.map((each) => relative(dirname(file), each));
    return circle && `These files import each other in a circle: ${circle.join(', ')}.`;
  };
  return {
    create(context) {
      const known = new Map();
      const check = ({ source }) => {
        if (!source?.value?.startsWith('.')) return;
        const message = problemWith(context.filename, resolved(context.filename, source.value), known);
        if (message) context.report({ node: source, message });
      };
      return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
    },
  };
}
