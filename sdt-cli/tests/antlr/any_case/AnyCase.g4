// Either case, for the whole lexer but for one rule.
grammar AnyCase;
options { caseInsensitive = true; }
file : ('select' NAME | 'été' HEX | EXACT NOT_A | FROM)* EOF;
EXACT options { caseInsensitive = false; } : 'Go';
FROM : 'from';
HEX : '0x' [0-9a-f]+;
NOT_A : '@' ~[a\u0080-\uFFFF];
NAME : [a-z]+;
WS : ' ' -> skip;
