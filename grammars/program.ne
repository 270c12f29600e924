# Statements and declarations.

@lexer lexer

file        -> null                                             {% make.none %}
             | file item                                        {% make.next %}
             | file ";"                                         {% id %}
item        -> statement                                        {% id %}
             | specItem                                         {% id %}
             | "distinct" names ";"                             {% make.distinct %}
             | "init" block                                     {% make.init %}
             | "process" %name block                            {% make.process %}
             | "procedure" %name parameters block               {% make.procedure %}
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
             | block                                            {% id %}
             | "atomic" block                                   {% make.atomic %}
             | %name ":" closed                                 {% make.labelled %}
             | whileHead closed                                 {% make.loop %}
open        -> openNotIf                                        {% id %}
             | arms openNotIf                                   {% make.ifWithElse %}
             | ifHead statement                                 {% make.ifWithOneArm %}
             | arms ifHead statement                            {% make.ifWithoutElse %}
openNotIf   -> %name ":" open                                   {% make.labelled %}
             | whileHead open                                   {% make.loop %}
arms        -> arm                                              {% make.first %}
             | arms arm                                         {% make.next %}
arm         -> ifHead closed "else"                             {% make.arm %}
ifHead      -> "if" "(" test ")"                                {% make.head %}
             | "if" "(" test ")" "then"                         {% make.head %}
whileHead   -> "while" "(" test ")"                             {% make.head %}
test        -> condition                                        {% id %}
             | "*"                                              {% make.choice %}

simple      -> "skip"                                           {% make.bare %}
             | "break"                                          {% make.bare %}
             | "return"                                         {% make.bare %}
             | "return" term                                    {% make.returnValue %}
             | "assume" "(" condition ")"                       {% make.check %}
             | "assert" "(" condition ")"                       {% make.check %}
             | "await" "(" condition ")"                        {% make.check %}
             | "local" names                                    {% make.local %}
             | names ":=" values                                {% make.assignment %}
             | call                                             {% id %}
             | %name ":=" call                                  {% make.callWithTarget %}
call        -> "call" %name "(" ")"                             {% make.callWithoutArguments %}
             | "call" %name "(" terms ")"                       {% make.call %}
values      -> value                                            {% make.first %}
             | values "," value                                 {% make.next %}
value       -> term                                             {% id %}
             | "*"                                              {% make.choice %}
