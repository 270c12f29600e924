# The whole language. Start symbols: `file` for programs and specs, `expression` for one property, and `constant` for
# the value of a -D.
#
# The scanner has already made every spelling canonical and put exactly one ";" after each simple statement. A word in
# quotes that is not reserved, such as "for" or "in", is also a %name: the tokens around it tell which.
# Lists recurse to the left and are linked backwards, which keeps an Earley parse linear.

@preprocessor esmodule

@{%
import * as make from './builders.js';
import { lexer, name, number, comparator, prefixOperator, infixOperator, pathQuantifier, pathOperator } from './terminals.js';
%}

@include "program.ne"
@include "expressions.ne"
