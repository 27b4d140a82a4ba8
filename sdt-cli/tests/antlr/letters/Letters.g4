// Keywords in either case, spelt with a fragment for each letter, beside one in a single case.
grammar Letters;
file : (IF | FI | FIFI | 'iff' | ID '=')* EOF;
IF : I F;
FI : F I;
FIFI : FI FI;
ID : [a-zA-Z]+;
fragment I : [iI];
fragment F : 'f' | 'F';
WS : ' ' -> skip;
