import { QUICK, testCase } from './cases.js';

QUICK.forEach(testCase);
