// A match ends only the later ways that have passed a non-greedy loop.
grammar Lazy;
file : (MARK ',')* EOF;
MARK : 'a' | 'ab' | '"' (ESCAPE | .)*? '"' | '<' .+? '>' '!'? | 'x' 'y'??;
fragment ESCAPE : '\\"';
