// Lexer rules that hold themselves.
grammar Nesting;
file : (ID | '/' | '*' | '[' | '=' | LONG | BLOCK | '<')* EOF;
COMMENT : '/*' (COMMENT | .)*? '*/' -> skip;
LONG : '[' FENCE ']';
fragment FENCE : '=' FENCE '=' | '[' .*? ']';
BLOCK : '{' (BLOCK | STRING | ~[{}"])* '}';
fragment STRING : '"' ~'"'* '"';
ANGLES : '<' (ANGLES | ID)* '>' -> type(ID);
ID : [a-z]+;
WS : ' ' -> skip;
