lexer grammar Names;
import Digits;
ID : [a-z] ([a-z] | DIGIT)*;
WS : ' ' -> skip;
