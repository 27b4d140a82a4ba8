parser grammar Expressions;
sum : atom ('+' atom)*;
atom : '(' sum ')';
