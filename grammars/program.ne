# Statements, declarations and properties.

@lexer lexer

file        -> null                                             {% make.none %}
             | file item                                        {% make.next %}
             | file ";"                                         {% id %}
item        -> statement                                        {% id %}
             | "ctl" %name ":" expression ";"                   {% make.property %}
             | "ltl" %name ":" expression ";"                   {% make.property %}
             | "fair" expression ";"                            {% make.fairness %}
             | "fair" "strong" "processes" ";"                  {% make.strongScheduling %}
             | "distinct" names ";"                             {% make.nameList %}
             | "commutative" names ";"                          {% make.nameList %}
             | "const" %name "==" constant ";"                  {% make.constant %}
             | "define" %name formals "==" expression ";"       {% make.definition %}
             | "init" block                                     {% make.init %}
             | "process" %name family block                     {% make.family %}
             | "rule" %name family block                        {% make.family %}
             | "procedure" %name parameters block               {% make.procedure %}
family      -> null                                             {% make.none %}
             | "(" binders ")"                                  {% make.inner %}
formals     -> null                                             {% make.none %}
             | "(" names ")"                                    {% make.inner %}
parameters  -> "(" ")"                                          {% make.none %}
             | "(" names ")"                                    {% make.inner %}

block       -> "{" statements "}"                               {% make.block %}
statements  -> null                                             {% make.none %}
             | statements statement                             {% make.next %}
             | statements ";"                                   {% id %}

# An open statement ends in an `if` without `else`. Only a closed one may come before an `else`,
# which thereby binds to the nearest `if`. A chain of `else if` is one statement with many arms.
statement   -> closed                                           {% id %}
             | open                                             {% id %}
closed      -> closedNotIf                                      {% id %}
             | arms closedNotIf                                 {% make.ifWithElse %}
closedNotIf -> simple ";"                                       {% id %}
             | targets ":=" values ";"                          {% make.assignment %}
             | "local" names ";"                                {% make.nameList %}
             | block                                            {% id %}
             | "atomic" block                                   {% make.atomic %}
             | %name ":" closed                                 {% make.labelled %}
             | whileHead closed                                 {% make.loop %}
             | "for" "(" binders ")" closed                     {% make.repetition %}
open        -> openNotIf                                        {% id %}
             | arms openNotIf                                   {% make.ifWithElse %}
             | ifHead statement                                 {% make.ifWithOneArm %}
             | arms ifHead statement                            {% make.ifWithoutElse %}
openNotIf   -> %name ":" open                                   {% make.labelled %}
             | whileHead open                                   {% make.loop %}
             | "for" "(" binders ")" open                       {% make.repetition %}
arms        -> arm                                              {% make.first %}
             | arms arm                                         {% make.next %}
arm         -> ifHead closed "else"                             {% make.arm %}
ifHead      -> "if" "(" test ")"                                {% make.head %}
             | "if" "(" test ")" "then"                         {% make.head %}
whileHead   -> "while" "(" test ")"                             {% make.head %}
test        -> expression                                       {% id %}
             | "*"                                              {% make.choice %}

simple      -> "skip"                                           {% make.bare %}
             | "break"                                          {% make.bare %}
             | "return"                                         {% make.bare %}
             | "return" expression                              {% make.returnValue %}
             | "assume" "(" expression ")"                      {% make.check %}
             | "assert" "(" expression ")"                      {% make.check %}
             | "await" "(" expression ")"                       {% make.check %}
             | call                                             {% id %}
             | target ":=" call                                 {% make.callWithTarget %}
call        -> "call" %name "(" ")"                             {% make.callWithoutArguments %}
             | "call" %name "(" expressions ")"                 {% make.call %}
targets     -> target                                           {% make.first %}
             | targets "," target                               {% make.next %}
target      -> %name                                            {% make.word %}
             | cell                                             {% id %}
             | %name "[" "*" "]"                                {% make.everyCell %}
values      -> value                                            {% make.first %}
             | values "," value                                 {% make.next %}
value       -> constant                                         {% id %}
             | "*"                                              {% make.choice %}
