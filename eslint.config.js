import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importOrder } from './scripts/import-order.js';

/** The folders of src/, in order. Each may import only from earlier ones. */
const STAGES = [
  'support',
  ...['syntax', 'resolution', 'expansion', 'program', 'analysis'].map((stage) => `language/${stage}`),
  ...['logic/euf', 'logic/temporal', 'logic/smt'],
  ...['models/abstraction', 'models/reduction', 'models/symbolic'],
  ...['evidence', 'evidence/values', 'evidence/traces', 'evidence/warnings'],
  ...['engines/scheduling', 'engines/enumeration', 'engines/random-runs', 'engines/lemmas', 'engines/sizes', 'engines'],
  ...['analyses/invariants', 'analyses/coherence', 'analyses/equivalence'],
  ...['outputs', 'outputs/exports', 'outputs/certificates', 'outputs/reports'],
  ...['front-ends/library', 'front-ends/cli'],
];
/** The temporal logics work on any graph, and know nothing of programs. */
const ONLY = { 'logic/temporal': ['support', 'language/syntax'] };

const FOR_BROWSERS = 'The library also runs in a browser. Only cli may use Node; see support/host.ts.';
const NODE_MODULE = `^(node:|(${builtinModules.filter((name) => /^\w+$/.test(name)).join('|')})(\\x2f|$))`;
const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals.browser));

const withoutNode = {
  files: ['src/**'],
  ignores: ['src/front-ends/cli/**'],
  rules: {
    'no-restricted-imports': ['error', { patterns: [{ regex: `${NODE_MODULE}|/cli/`, message: FOR_BROWSERS }] }],
    'no-restricted-syntax': [
      'error',
      { selector: `ImportExpression[source.value=/${NODE_MODULE}/]`, message: FOR_BROWSERS },
    ],
    'no-restricted-globals': ['error', 'console', ...NODE_GLOBALS.map((name) => ({ name, message: FOR_BROWSERS }))],
  },
};

const oneWayImports = {
  files: ['src/*/**/*.ts'],
  plugins: { cupcheck: { rules: { 'import-order': importOrder(STAGES, ONLY) } } },
  rules: { 'cupcheck/import-order': 'error' },
};

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { curly: ['error', 'multi-line'] } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_$' }],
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
