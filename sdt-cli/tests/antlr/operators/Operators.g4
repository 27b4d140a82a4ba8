// Left recursion, where an operand may follow an operand and operators share their first token.
grammar Operators;
file : (e ';')* EOF;
e
    : e '(' ')'
    | e e
    | <assoc=right> e '^' e
    | '-' e
    | e '>' '>' e
    | e op=('+' | '-') e
    | e '>' e
    | e 'between' e 'and' e
    | e 'and' e
    | e 'to' e?
    | '(' e ')'
    | '<' e '>'
    | ID
    ;
ID : [a-z]+;
WS : ' ' -> skip;
