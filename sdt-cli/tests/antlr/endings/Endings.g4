// The end of input, inside parser rules and lexer rules.
grammar Endings;
file : line* ('end' EOF '!'?)?;
line : WORD+ stop;
stop : NEWLINE | EOF;
WORD : [a-z]+;
NEWLINE : '\n';
COMMENT : '#' ~[\n]* ('\n' | EOF) -> skip;
BLOCK : '/*' .*? ('*/' | EOF) -> skip;
LAST : '$' EOF -> skip;
WS : ' ' -> skip;
