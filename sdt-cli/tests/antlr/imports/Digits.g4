lexer grammar Digits;
NUMBER : DIGIT+;
fragment DIGIT : [0-9];
