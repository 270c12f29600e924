# Values, conditions and temporal formulas share one grammar, so that one in the wrong place can be named as such
# afterwards. Each level binds tighter than the one above it.

@lexer lexer

expression  -> iff                                                      {% id %}
             | openIff                                                  {% id %}
             | iff "?" expression ":" expression                        {% make.conditional %}
             # Tools disagree on how these two group, so they do not mix with their neighbours.
             | or "~>" or                                               {% make.leadsTo %}
             | unary "xor" unary                                        {% make.xor %}

iff         -> implies                                                  {% id %}
             | implies "<->" iff                                        {% make.connective('iff') %}
implies     -> or                                                       {% id %}
             | or "->" implies                                          {% make.connective('implies') %}
or          -> and                                                      {% id %}
             | or "||" and                                              {% make.connective('or') %}
and         -> until                                                    {% id %}
             | and "&&" until                                           {% make.connective('and') %}
until       -> unary                                                    {% id %}
             | unary %infixOperator until                               {% make.infix %}
unary       -> comparison                                               {% id %}
             | "!" unary                                                {% make.negation %}
             | %prefixOperator unary                                    {% make.prefix %}

# An open expression ends in a quantifier. Nothing may follow one, so the quantifier reaches as far right as it can.
openIff     -> openImplies                                              {% id %}
             | implies "<->" openIff                                    {% make.connective('iff') %}
openImplies -> openOr                                                   {% id %}
             | or "->" openImplies                                      {% make.connective('implies') %}
openOr      -> openAnd                                                  {% id %}
             | or "||" openAnd                                          {% make.connective('or') %}
openAnd     -> openUntil                                                {% id %}
             | and "&&" openUntil                                       {% make.connective('and') %}
openUntil   -> openUnary                                                {% id %}
             | unary %infixOperator openUntil                           {% make.infix %}
openUnary   -> "forall" binders ":" expression                          {% make.quantified %}
             | "exists" binders ":" expression                          {% make.quantified %}
             | "!" openUnary                                            {% make.negation %}
             | %prefixOperator openUnary                                {% make.prefix %}

comparison  -> sum                                                      {% id %}
             | sum %comparator sum                                      {% make.comparison %}
             | sum "in" set                                             {% make.membership %}
sum         -> product                                                  {% id %}
             | sum "+" product                                          {% make.arithmetic %}
             | sum "-" product                                          {% make.arithmetic %}
product     -> primary                                                  {% id %}
             | product "*" primary                                      {% make.arithmetic %}
             | product "/" primary                                      {% make.arithmetic %}
             | product "%" primary                                      {% make.arithmetic %}
primary     -> %name                                                    {% make.word %}
             | %number                                                  {% make.number %}
             | "true"                                                   {% make.truthValue %}
             | "false"                                                  {% make.truthValue %}
             | "-" primary                                              {% make.minus %}
             | "fresh" "(" ")"                                          {% make.fresh %}
             | %name "(" expressions ")"                                {% make.application %}
             | cell                                                     {% id %}
             | "(" expression ")"                                       {% make.bracketed %}
             | member "." %name                                         {% make.privateVariable %}
             | "@" %name                                                {% make.label %}
             | "@" member "." %name                                     {% make.processLabel %}
             | %pathQuantifier "[" expression %pathOperator expression "]" {% make.path %}
             | %pathQuantifier "(" expression %pathOperator expression ")" {% make.path %}
cell        -> %name "[" expressions "]"                                {% make.cell %}
member      -> %name                                                    {% make.loneMember %}
             | %name "(" expressions ")"                                {% make.member %}

set         -> %name                                                    {% make.word %}
             | listing                                                  {% id %}
listing     -> "{" "}"                                                  {% make.emptySet %}
             | "{" expressions "}"                                      {% make.enumeration %}
             | sum ".." sum                                             {% make.range %}
             | "(" listing ")"                                          {% make.inner %}
constant    -> expression                                               {% id %}
             | listing                                                  {% id %}
binder      -> %name "in" set                                           {% make.binder %}
             | %name "in" "*"                                           {% make.binderOfAll %}

expressions -> expression                                               {% make.first %}
             | expressions "," expression                               {% make.next %}
binders     -> binder                                                   {% make.first %}
             | binders "," binder                                       {% make.next %}
names       -> %name                                                    {% make.first %}
             | names "," %name                                          {% make.next %}
