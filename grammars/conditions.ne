# Terms, and the conditions of a program. Each level binds tighter than the one above it.

@lexer lexer

condition       -> implication                          {% id %}
                 | implication "<->" condition          {% make.connective('iff') %}
implication     -> disjunction                          {% id %}
                 | disjunction "->" implication         {% make.connective('implies') %}
disjunction     -> conjunction                          {% id %}
                 | disjunction "||" conjunction         {% make.connective('or') %}
conjunction     -> simpleCondition                      {% id %}
                 | conjunction "&&" simpleCondition     {% make.connective('and') %}
simpleCondition -> comparison                           {% id %}
                 | truthValue                           {% id %}
                 | %name "(" terms ")"                  {% make.relation %}
                 | "!" simpleCondition                  {% make.negation %}
                 | "(" condition ")"                    {% make.bracketed %}

comparison      -> term "==" term                       {% make.comparison %}
                 | term "!=" term                       {% make.comparison %}
truthValue      -> "true"                               {% make.truthValue %}
                 | "false"                              {% make.truthValue %}

term            -> %name                                {% make.variable %}
                 | %name "(" terms ")"                  {% make.application %}
terms           -> term                                 {% make.first %}
                 | terms "," term                       {% make.next %}
names           -> %name                                {% make.first %}
                 | names "," %name                      {% make.next %}
