import { LONG, testCase } from './cases.js';

LONG.forEach(testCase);
