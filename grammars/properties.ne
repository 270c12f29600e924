# CTL and LTL share one grammar, so that an operator of the wrong logic can be named as such afterwards.

@lexer lexer

specItem   -> "ctl" %name ":" formula ";"                       {% make.property %}
            | "ltl" %name ":" formula ";"                       {% make.property %}
            | "fair" formula ";"                                {% make.fairness %}

formula    -> implies                                           {% id %}
            | implies "<->" formula                             {% make.connective('iff') %}
implies    -> or                                                {% id %}
            | or "->" implies                                   {% make.connective('implies') %}
or         -> and                                               {% id %}
            | or "||" and                                       {% make.connective('or') %}
and        -> until                                             {% id %}
            | and "&&" until                                    {% make.connective('and') %}
until      -> unary                                             {% id %}
            | unary %infixOperator until                        {% make.infix %}

unary      -> atom                                              {% id %}
            | "!" unary                                         {% make.negation %}
            | %prefixOperator unary                             {% make.prefix %}
            | %quantifier "[" side %infixOperator side "]"      {% make.quantified %}
            | %quantifier "(" side %infixOperator side ")"      {% make.quantified %}
            | "(" formula ")"                                   {% make.bracketed %}

# An operand inside A[…] or E[…], where U, R and W are loosest: the levels above, without `until`.
side        -> sideImplies                                      {% id %}
             | sideImplies "<->" side                           {% make.connective('iff') %}
sideImplies -> sideOr                                           {% id %}
             | sideOr "->" sideImplies                          {% make.connective('implies') %}
sideOr      -> sideAnd                                          {% id %}
             | sideOr "||" sideAnd                              {% make.connective('or') %}
sideAnd     -> unary                                            {% id %}
             | sideAnd "&&" unary                               {% make.connective('and') %}

# An atomName is any name that is not an operator letter, `must`, `may` or an end atom.
atom       -> comparison                                        {% id %}
            | truthValue                                        {% id %}
            | %atomName "(" terms ")"                           {% make.relation %}
            | %atomName                                         {% make.word %}
            | %endAtom                                          {% make.end %}
            | %modality "(" formula ")"                         {% make.modal %}
            | "@" %name                                         {% make.label %}
            | "@" %name "." %name                               {% make.processLabel %}
