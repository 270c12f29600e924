import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The stages of src/, in order. Each may import only from earlier ones. */
const ORDER = [
  ...['support', 'syntax', 'expansion', 'program', 'analysis', 'euf', 'abstraction', 'reduction', 'checker'],
  ...['explanation', 'ladder', 'invariants', 'coherence', 'equivalence', 'library', 'export', 'report'],
];
const STAGES = {
  ...Object.fromEntries(ORDER.map((stage, i) => [stage, ORDER.slice(0, i)])),
  // It works on any graph, and knows nothing of programs.
  checker: ['support', 'syntax'],
};

const FOR_BROWSERS = 'The library also runs in a browser. Only cli may use Node; see support/host.ts.';
const NODE_MODULE = `^(node:|(${builtinModules.filter((name) => /^\w+$/.test(name)).join('|')})(\\x2f|$))`;
const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals.browser));

const withoutNode = {
  files: ['src/**'],
  ignores: ['src/cli/**'],
  rules: {
    'no-restricted-imports': ['error', { patterns: [{ regex: `${NODE_MODULE}|/cli/`, message: FOR_BROWSERS }] }],
    'no-restricted-syntax': [
      'error',
      { selector: `ImportExpression[source.value=/${NODE_MODULE}/]`, message: FOR_BROWSERS },
    ],
    'no-restricted-globals': ['error', 'console', ...NODE_GLOBALS.map((name) => ({ name, message: FOR_BROWSERS }))],
  },
};

const importsFrom = (stage, earlier, depth) => ({
  files: [`src/${stage}/${'*/'.repeat(depth - 1)}*.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./){${depth}}(?!(${earlier.join('|')})/)`,
            message: `${stage} may import only from: ${earlier.join(', ') || 'itself'}.`,
          },
          { regex: NODE_MODULE, message: FOR_BROWSERS },
        ],
      },
    ],
  },
});
const oneWayImports = Object.entries(STAGES).flatMap(([stage, earlier]) =>
  [1, 2].map((depth) => importsFrom(stage, earlier, depth)),
);

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': ['error', { allowConstantLoopConditions: true }],
    },
  },
  withoutNode,
  oneWayImports,
);
