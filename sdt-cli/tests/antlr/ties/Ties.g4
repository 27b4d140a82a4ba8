// The earlier token wins a tie, and the literals of parser rules come first of all.
grammar Ties;
tokens { INDENT }
file : ('1' HEX | '2' ADD | '3' SUB | '4' 'dead' | '5' FACE? DASHES | '6' INDENT? NONE? EMPTY? '.' | '7' endless | '8' WS)* EOF;
endless : '(' endless ')';
HEX : [a-f]+;
ADD : 'add';
SUB : 'sub';
FACE : 'fa' 'ce'+;
DASHES : '-'* '='*;
NONE : ~[\u0000-\u{10FFFF}];
EMPTY : ;
UNUSED : 'subs';
WS : ' ' -> channel(HIDDEN);
