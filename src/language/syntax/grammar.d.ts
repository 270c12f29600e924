/** The build compiles grammars/cupcheck.ne to this module. */
import type { CompiledRules } from 'nearley';

declare const grammar: CompiledRules;
export default grammar;
