// Modes, with `type`, `more`, channels, and several changes at once.
lexer grammar ModesLexer;
channels { NOTES }
tokens { TEXT }
ID : [a-z]+;
QUOTE : '"' -> more, pushMode(IN_STRING);
NOTE_START : '(*' -> more, mode(IN_NOTE);
OPEN : '<' -> pushMode(BODY), pushMode(TAG);
CLOSE : '}' -> popMode;
WS : ' ' -> skip;

mode IN_STRING;
STRING : '"' -> popMode;
LETTER : ('\\' . | .) -> more;

mode IN_NOTE;
NOTE : '*)' -> channel(NOTES), mode(DEFAULT_MODE);
IN_A_NOTE : . -> more;

mode TAG;
TAG_NAME : [a-z]+ -> type(ID);
TAG_END : '>' -> popMode;
EMPTY_END : '/>' -> popMode, popMode;

mode BODY;
WORDS : [a-z ]+ -> type(TEXT);
DIGITS : [0-9]+ -> type(TEXT);
CODE : '{' -> pushMode(DEFAULT_MODE);
BODY_END : '</>' -> popMode;
