// The importing grammar overrides a rule, and its tokens win ties.
grammar Main;
import Expressions, Names;
file : (sum ';')* EOF;
atom : ID | NUMBER | LET ID;
LET : 'let';
