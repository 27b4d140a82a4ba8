parser grammar ModesParser;
options { tokenVocab = ModesLexer; }
file : value* EOF;
value : ID | STRING | OPEN ID (EMPTY_END | '>' (TEXT | '{' value '}')* '</>');
