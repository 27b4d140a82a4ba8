// Sets, escapes and Unicode properties.
grammar Characters;
file : ('1' WORD | '2' GREEK | '3' MARKS | '4' WIDE | '5' OTHER | '6' QUOTED | '7' CYRILLIC | '8' LONG)* EOF;
GREEK : [\p{Script=Greek}]+;
CYRILLIC : [\p{InCyrillic}]+;
WORD : [\p{Lu}_] [\p{Ll}\p{Nd}]*;
MARKS : [\]\-^&&~~\\[]+ | '{}' | '$.' | '(' ')'..'+';
WIDE : '\u{1F600}' | '\uD83D\uDE01' | [\uD800-\uDBFF] | '\u00E9';
QUOTED : '"#' ~('"' | '\'' | [\t] | 'x'..'z')* '\'';
LONG
    : '%' (SPACED | 'first alternative' | 'second alternative' | 'third alternative' | 'fourth alternative' | 'fifth #' | [ #])
      'and some more text'?
    ;
fragment SPACED : 'a b#c';
WS : ' ' -> skip;
OTHER : [\P{L}];
