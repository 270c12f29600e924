import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The stages of src/, each with the earlier ones that it may import. */
const STAGES = {
  support: [],
  syntax: ['support'],
  program: ['support', 'syntax'],
  euf: ['support', 'syntax', 'program'],
  abstraction: ['support', 'syntax', 'program', 'euf'],
  checker: ['support', 'syntax'],
  verify: ['support', 'syntax', 'program', 'euf', 'abstraction', 'checker'],
  export: ['support', 'syntax', 'program', 'euf', 'abstraction', 'checker', 'verify'],
  report: ['support', 'syntax', 'program', 'euf', 'abstraction', 'checker', 'verify', 'export'],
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
