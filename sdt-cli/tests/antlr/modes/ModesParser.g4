parser grammar ModesParser;
options { tokenVocab = ModesLexer; }
file : value* EOF;
value : ID | STRING | '<' ID ('/>' | '>' (TEXT | '{' value '}')* '</>');
