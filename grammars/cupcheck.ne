# The whole language. Start symbols: `file` for programs and specs, `formula` for one property.
#
# The scanner has already made every spelling canonical and put exactly one ";" after each simple statement.
# Lists recurse to the left and are linked backwards, which keeps an Earley parse linear.

@preprocessor esmodule

@{%
import * as make from './builders.js';
import { lexer, name, atomName, prefixOperator, infixOperator, quantifier, modality, endAtom } from './terminals.js';
%}

@include "program.ne"
@include "conditions.ne"
@include "properties.ne"
