/** */ // */ compile_error!("header"); /*
//! compile_error!("inner doc");
/*! compile_error!("inner block"); /* opened twice */
grammar Hostile;
@header { /* */ compile_error!("named action"); }
@parser::members {
    int f() { return '}'; } // }
}
/// compile_error!("doc");
file returns [int[] all] locals [String s = "]"]
@init { /*/ compile_error!("init"); */ }
    : (error[1] | where | self | type | token)* /*/ */ EOF /**/
    ;
    catch [RecognitionException e] { throw e; }
    finally { "*/ compile_error!(\"finally\"); /*" }
error[int n] : {1 > 0}?<fail='never'> crate='"; compile_error!("literal"); //' { } # Literal
    | pub+=PATTERN /** doc */ # Matched
    ;
where : super=Self { /* ‮ */ };
self : '\\';
type : pattern skip;
token : 'token';
pattern : precedence;
skip : extern;
precedence : 'precedence';
extern : 'extern';
PATTERN : '"#' [a-c]+ '"##; compile_error!("pattern");' {act();} '(?&x)'?;
Self : 'Self' {true}? -> channel(DEFAULT_TOKEN_CHANNEL);
