//! The grammar of Oberon-0, with its meaning in attributes.
//!
//! The scope flows down, as an inherited attribute. Types and values flow up. Declarations and statements are
//! written to the C output in their order. Syntax errors are repaired before any of that, so the checks see a whole
//! program.

use crate::c::{self, Output};
use crate::comments::rest_of_comment;
use crate::operators::{self, Op};
use crate::procedures::{Call, Mode, Parameter, Procedure};
use crate::scopes::{Scope, Symbol};
use crate::types::{Fields, Type};
use crate::values::Value;
use std::iter::zip;

/// Gives the value of a check. If the check failed, reports it at `span` and goes on with the default: an unknown
/// type or value, which passes all later checks, so that one mistake gives one message.
macro_rules! check {
    ($span:expr, $checked:expr) => {
        match $checked {
            Ok(value) => value,
            Err(message) => {
                report!($span, message);
                Default::default()
            }
        }
    };
}

sdt::translator! {
    pub grammar Oberon(c: &mut Output);
    #![repair]
    #![max_depth = 256]

    skip r"\s+";
    #[scan(rest_of_comment)] skip r"\(\*";
    #[expected("a name")] token id = r"[A-Za-z][A-Za-z0-9]*";
    #[expected("a number")] token number = r"[0-9]+";

    // A rule inherits these if it needs them. One that adds to the scope declares it as `&mut` instead.
    propagate scope: &Scope<'_>, fields: &mut Fields;

    // Blocks

    pub Module = "MODULE" id ";" {
        let universe = Scope::universe();
        let mut scope = universe.inner();
        Block.scope = &mut scope;
        Block.name = id.text;
        Block.heading = c::MAIN;
    } Block ".";

    Procedure(scope: &mut Scope<'_>) = "PROCEDURE" id Parameters ";" {
        let procedure = Procedure { c_name: c.unique(id.text), parameters: Parameters.val };
        let heading = c::heading(&procedure);
        c.statement(&heading);
        check!(id.span, Procedure.scope.declare(id.text, Symbol::Procedure(procedure.clone())));
        let mut scope = Procedure.scope.inner();
        for parameter in &procedure.parameters {
            check!(parameter.span, scope.declare_parameter(parameter));
        }
        Block.scope = &mut scope;
        Block.name = id.text;
        Block.heading = &heading;
    } Block ";";

    // Nested procedures come out before the one that holds them. They need nothing from its frame.
    Block(scope: &mut Scope<'_>, name: &str, heading: &str)
        = ("CONST" Constant*)? ("TYPE" NamedType*)? ("VAR" Variables*)?
          { c.variables(Block.scope.globals()) }
          Procedure*
          { c.begin_function(Block.heading, Block.scope.locals()) }
          ("BEGIN" Statements)? "END" id {
              c.end();
              if id.text != Block.name {
                  report!(id.span, format!("expected `{}`, the name of the block that ends here", Block.name));
              }
          };

    // Declarations

    Constant(scope: &mut Scope<'_>)
        = id "=" Expression {
              let value = check!(Expression.span, Expression.val.constant());
              check!(id.span, Constant.scope.declare(id.text, Symbol::Value(value)));
          } ";";

    NamedType(scope: &mut Scope<'_>)
        = id "=" { Type.name = Some(id.text) } Type
          { check!(id.span, NamedType.scope.declare(id.text, Symbol::Type(Type.val))) } ";";

    Variables(scope: &mut Scope<'_>)
        = Typed {
              for (name, span) in Typed.names {
                  check!(span, Variables.scope.declare_variable(name, Typed.type));
              }
          } ";";

    Parameters -> Vec<Parameter> = ("(" Section ** ";" ")")? { Section.val.concat() };

    Section -> Vec<Parameter>
        = mode:("VAR" { Mode::Reference } | { Mode::Value }) Typed {
              let (mode, ty) = (mode.val, check!(Typed.span, mode.val.admit(Typed.type)));
              Typed.names.iter().map(|&(name, span)| Parameter { name: name.into(), span, mode, ty }).collect()
          };

    Typed -> (names: Vec<(&str, sdt::Span)>, type: Type)
        = id ++ "," ":" Type where {
              Type.name = None;
              Typed.names = zip(id.text, id.span).collect();
              Typed.type = Type.val;
          };

    // Types

    #[expected("a type")]
    Type(name: Option<&str>) -> Type
        = id { check!(id.span, Type.scope.ty(id.text)) }
        | "ARRAY" Integer "OF" { Type1.name = None } Type1
          { check!(Integer.span, Type::array(Type.name, Integer.val, Type1.val, c)) }
        | "RECORD" { let mut fields = Fields::default(); FieldLists.fields = &mut fields } FieldLists "END"
          { check!(Type.span, Type::record(Type.name, fields, c)) }
        | error { Type::Unknown };

    FieldLists = FieldList ++ ";";
    FieldList
        = Typed {
              for (name, span) in Typed.names {
                  check!(span, FieldList.fields.add(name, Typed.type));
              }
          }
        | ();

    // Statements

    Statements = Statement ++ ";";
    #[expected("a statement")]
    Statement = Assignment | Call | If | While | For | Case | ();

    Assignment
        = Designator { let target = check!(Designator.span, Designator.val.variable()); }
          ":=" Expression { c.assign(&target, &check!(Expression.span, Expression.val.of_type(target.ty))) };

    Call
        = id { let mut call = check!(id.span, Call.scope.procedure(id.text).map(Call::new)); }
          ("(" (Expression { check!(Expression.span, call.pass(Expression.val)) }) ** "," ")")?
          { check!(id.span, call.finish(c)) };

    If
        = "IF" Condition1 "THEN" { c.begin_if(&Condition1.val) } Statements
          ("ELSIF" Condition2 "THEN" { c.begin_else_if(&Condition2.val) } Statements)*
          ("ELSE" { c.begin_else() } Statements)?
          "END" { c.end() };

    While = "WHILE" Condition "DO" { c.begin_while(&Condition.val) } Statements "END" { c.end() };

    For
        = "FOR" id { let counter = check!(id.span, For.scope.value(id.text).and_then(Value::counter)); }
          ":=" from:Number "TO" to:Number Step "DO" { c.begin_for(&counter, &from.val, &to.val, Step.val) }
          Statements "END" { c.end() };

    Step -> i32
        = "BY" Integer {
              if Integer.val == Some(0) {
                  report!(Integer.span, "the step must not be zero");
              }
              Integer.val.unwrap_or(1)
          }
        | { 1 };

    Case
        = "CASE" Number "OF" { c.begin_case(&Number.val) } Arm ("|" Arm)*
          ("ELSE" Statements)? "END" { c.end_case() };

    Arm = Label ++ "," ":" { c.begin_arm(&Label.val) } Statements { c.end_arm() } | ();

    Label -> (i32, i32) = low:Integer (".." high:Integer)? {
        let first = low.val.unwrap_or_default();
        (first, high.val.flatten().unwrap_or(first))
    };

    // Expressions

    Condition -> Value = Expression { check!(Expression.span, Expression.val.of_type(Type::Boolean)) };
    Number -> Value = Expression { check!(Expression.span, Expression.val.of_type(Type::Integer)) };

    // A constant number, or `None` after an error.
    Integer -> Option<i32> = Number { check!(Number.span, Number.val.constant()).folded() };

    #[expected("an expression")]
    Expression -> Value
        = Sum1 Relation Sum2 { check!(Relation.span, Relation.val.apply(Sum1.val, Sum2.val)) }
        | Sum;

    #[expected("an operand")]
    Sum -> Value
        = Sum1 AddOp Term { check!(AddOp.span, AddOp.val.apply(Sum1.val, Term.val)) }
        | Sign Term       { check!(Sign.span, operators::signed(Sign.val, Term.val)) }
        | Term;

    Term -> Value
        = Term1 MulOp Factor { check!(MulOp.span, MulOp.val.apply(Term1.val, Factor.val)) }
        | Factor;

    #[expected("an operand")]
    Factor -> Value
        = Designator
        | number             { check!(number.span, Value::literal(number.text)) }
        | "(" Expression ")" { Expression.val.read() }
        | "~" Factor1        { check!(Factor1.span, operators::not(Factor1.val)) };

    // A repair puts `error` where a variable or any operand is missing, and no check finds fault with that.
    Designator -> Value
        = id                         { check!(id.span, Designator.scope.value(id.text)) }
        | Designator1 "." id         { check!(id.span, Designator1.val.field(id.text)) }
        | Designator1 "[" Number "]" { check!(Number.span, Designator1.val.element(&Number.val)) }
        | error                      { Value::default() };

    #[expected("an operator")]
    Relation -> Op
        = "=" { Op::Equal }   | "<" { Op::Less }    | "<=" { Op::AtMost }
        | "#" { Op::Unequal } | ">" { Op::Greater } | ">=" { Op::AtLeast };
    Sign -> Op = "+" { Op::Add } | "-" { Op::Subtract };
    #[expected("an operator")]
    AddOp -> Op = Sign | "OR" { Op::Or };
    #[expected("an operator")]
    MulOp -> Op = "*" { Op::Multiply } | "DIV" { Op::Divide } | "MOD" { Op::Modulo } | "&" { Op::And };
}
