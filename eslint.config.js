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

const oneWayImports = Object.entries(STAGES).map(([stage, earlier]) => ({
  files: [`src/${stage}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^\\.\\./(?!(${earlier.join('|')})/)`,
            message: `${stage} may import only from: ${earlier.join(', ') || 'itself'}.`,
          },
          { regex: '^(node:)?(fs|process|tty|child_process)(/|$)', message: 'Only cli touches files or the process.' },
        ],
      },
    ],
    'no-restricted-globals': ['error', 'process', 'console'],
  },
}));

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
  oneWayImports,
);
