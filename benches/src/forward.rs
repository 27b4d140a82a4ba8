//! Two languages in which a name may be used before its declaration. Each is translated under `#![multi_pass]`, and by
//! the same grammar building a tree, with two walks written by hand.

use std::collections::HashMap;

/// An instruction of a stack machine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Op {
    Push(u32),
    /// A variable, by how many blocks further out it is declared, and by its number there.
    Load(u16, u32),
    Store(u16, u32),
    Jump(u32),
    Add,
    Multiply,
    Print,
}

struct Scope<'a> {
    numbers: &'a HashMap<&'a str, u32>,
    outer: Option<&'a Scope<'a>>,
}

impl Scope<'_> {
    fn find(&self, name: &str) -> Result<(u16, u32), &'static str> {
        match self.numbers.get(name) {
            Some(&number) => Ok((0, number)),
            None => self.outer.ok_or("undeclared")?.find(name).map(|(distance, number)| (distance + 1, number)),
        }
    }
}

fn numbered<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<&'a str, u32> {
    names.zip(0..).collect()
}

sdt::translator! {
    grammar Scopes(code: &mut Vec<Op>);
    #![multi_pass]

    skip r"\s+";
    token id = r"[A-Za-z_][A-Za-z_0-9]*";
    token num -> u32 = r"[0-9]+" { num.text.parse()? };
    precedence E { left "+"; left "*"; }
    propagate scope;

    pub Program = Block where { Block.outer = None };
    Block(outer: Option<&Scope<'_>>) = Stmt* where {
        let numbers = numbered(Stmt.declared.into_iter().flatten());
        let scope = Scope { numbers: &numbers, outer: Block.outer };
        Stmt.scope = &scope;
    };
    Stmt(scope: &Scope<'_>) -> (declared: Option<&str>)
        = "let" id "=" E ";" { let (far, number) = Stmt.scope.find(id.text)?; code.push(Op::Store(far, number)); Some(id.text) }
        | id "=" E ";"       { let (far, number) = Stmt.scope.find(id.text)?; code.push(Op::Store(far, number)); None }
        | "print" E ";"      { code.push(Op::Print); None }
        | "{" { Block.outer = Some(Stmt.scope) } Block "}" { None };
    E(scope: &Scope<'_>)
        = E1 "+" E2 { code.push(Op::Add) }
        | E1 "*" E2 { code.push(Op::Multiply) }
        | "(" E1 ")"
        | num { code.push(Op::Push(num.val)) }
        | id { let (far, number) = E.scope.find(id.text)?; code.push(Op::Load(far, number)) };
}

pub fn scopes_in_visits(input: &str) -> Option<Vec<Op>> {
    let mut code = Vec::new();
    Scopes::parse_program(input, &mut code).ok()?;
    Some(code)
}

enum Stmt<'a> {
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Expr<'a>),
    Print(Expr<'a>),
    Block(Vec<Stmt<'a>>),
}

enum Expr<'a> {
    Binary(Op, Box<[Expr<'a>; 2]>),
    Number(u32),
    Name(&'a str),
}

sdt::translator! {
    grammar ScopesTree;

    skip r"\s+";
    token id = r"[A-Za-z_][A-Za-z_0-9]*";
    token num -> u32 = r"[0-9]+" { num.text.parse()? };
    precedence E { left "+"; left "*"; }

    pub Block -> Vec<Stmt<'_>> = Stmt* { Stmt.val };
    Stmt -> Stmt<'_>
        = "let" id "=" E ";" { Stmt::Let(id.text, E.val) }
        | id "=" E ";"       { Stmt::Assign(id.text, E.val) }
        | "print" E ";"      { Stmt::Print(E.val) }
        | "{" Block "}"      { Stmt::Block(Block.val) };
    E -> Expr<'_>
        = E1 "+" E2 { Expr::Binary(Op::Add, Box::new([E1.val, E2.val])) }
        | E1 "*" E2 { Expr::Binary(Op::Multiply, Box::new([E1.val, E2.val])) }
        | "(" E1 ")" { E1.val }
        | num { Expr::Number(num.val) }
        | id { Expr::Name(id.text) };
}

pub fn scopes_in_walks(input: &str) -> Option<Vec<Op>> {
    let mut code = Vec::new();
    block(&ScopesTree::parse_block(input).ok()?, None, &mut code).ok()?;
    Some(code)
}

/// The first walk goes over one block at a time, just before the second, so that no table outlives its block.
fn block(statements: &[Stmt<'_>], outer: Option<&Scope<'_>>, code: &mut Vec<Op>) -> Result<(), &'static str> {
    let numbers =
        numbered(statements.iter().filter_map(|it| if let Stmt::Let(name, _) = it { Some(*name) } else { None }));
    let scope = Scope { numbers: &numbers, outer };
    for statement in statements {
        match statement {
            Stmt::Let(name, value) | Stmt::Assign(name, value) => {
                expression(value, &scope, code)?;
                let (far, number) = scope.find(name)?;
                code.push(Op::Store(far, number));
            }
            Stmt::Print(value) => {
                expression(value, &scope, code)?;
                code.push(Op::Print);
            }
            Stmt::Block(inner) => block(inner, Some(&scope), code)?,
        }
    }
    Ok(())
}

fn expression(tree: &Expr<'_>, scope: &Scope<'_>, code: &mut Vec<Op>) -> Result<(), &'static str> {
    let op = match tree {
        Expr::Binary(op, operands) => {
            expression(&operands[0], scope, code)?;
            expression(&operands[1], scope, code)?;
            *op
        }
        Expr::Number(value) => Op::Push(*value),
        Expr::Name(name) => scope.find(name).map(|(far, number)| Op::Load(far, number))?,
    };
    code.push(op);
    Ok(())
}

/// The address of each label, given the label of each line. A line without one is an instruction.
fn addresses<'a>(labels: impl Iterator<Item = Option<&'a str>>) -> HashMap<&'a str, u32> {
    let (mut addresses, mut next) = (HashMap::new(), 0);
    for label in labels {
        match label {
            Some(label) => {
                addresses.insert(label, next);
            }
            None => next += 1,
        }
    }
    addresses
}

sdt::translator! {
    grammar Labels(code: &mut Vec<Op>);
    #![multi_pass]

    skip r"\s+";
    token id = r"[A-Za-z_][A-Za-z_0-9]*";
    token num -> u32 = r"[0-9]+" { num.text.parse()? };

    pub Program = Line* where { let all = addresses(Line.label.into_iter()); Line.addresses = &all };
    Line(addresses: &HashMap<&str, u32>) -> (label: Option<&str>)
        = id ":"     { Some(id.text) }
        | "jump" id  { code.push(Op::Jump(*Line.addresses.get(id.text).ok_or("undeclared")?)); None }
        | "push" num { code.push(Op::Push(num.val)); None }
        | "add"      { code.push(Op::Add); None }
        | "print"    { code.push(Op::Print); None };
}

pub fn labels_in_visits(input: &str) -> Option<Vec<Op>> {
    let mut code = Vec::new();
    Labels::parse_program(input, &mut code).ok()?;
    Some(code)
}

enum Line<'a> {
    Label(&'a str),
    Jump(&'a str),
    Ready(Op),
}

sdt::translator! {
    grammar LabelsTree;

    skip r"\s+";
    token id = r"[A-Za-z_][A-Za-z_0-9]*";
    token num -> u32 = r"[0-9]+" { num.text.parse()? };

    pub Program -> Vec<Line<'_>> = Line* { Line.val };
    Line -> Line<'_>
        = id ":"     { Line::Label(id.text) }
        | "jump" id  { Line::Jump(id.text) }
        | "push" num { Line::Ready(Op::Push(num.val)) }
        | "add"      { Line::Ready(Op::Add) }
        | "print"    { Line::Ready(Op::Print) };
}

pub fn labels_in_walks(input: &str) -> Option<Vec<Op>> {
    let (lines, mut code) = (LabelsTree::parse_program(input).ok()?, Vec::new());
    let addresses = addresses(lines.iter().map(|line| if let Line::Label(name) = line { Some(*name) } else { None }));
    for line in &lines {
        match line {
            Line::Label(_) => {}
            Line::Jump(name) => code.push(Op::Jump(*addresses.get(name)?)),
            Line::Ready(op) => code.push(*op),
        }
    }
    Some(code)
}
