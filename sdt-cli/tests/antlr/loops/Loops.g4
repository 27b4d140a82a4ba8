// Suffixes, greedy or not, and sets of tokens.
grammar Loops;
file : (block | pair | list | maybe)* EOF;
block : 'begin' .*? 'end';
pair : '<' ~('<' | '>' | ID) ~NUMBER '>';
list : '[' items+=ID+? last=ID ']';
maybe : '?' ID?? ID (';' | );
ID : [a-z]+;
NUMBER : [0-9]+;
OTHER : '!';
WS : ' ' -> skip;
