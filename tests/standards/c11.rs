//! The phrase structure grammar of C11 (ISO/IEC 9899:2011, annex A.2), with `?` for its "opt".
//!
//! It is ambiguous, since any identifier may be a `typedef_name`. The only additions are the actions.

use super::lines_of_damage;

#[derive(Default)]
struct Found<'a> {
    functions: usize,
    assignments: Vec<&'a str>,
    conditions_with_else: Vec<&'a str>,
}

sdt::translator! {
    grammar C11(found: &mut Found<'input>);
    #![search]

    skip r"\s+";
    skip r"//[^\n]*";
    skip r"(?s)/\*.*?\*/";
    pattern exponent = r"[eE][+-]?[0-9]+";
    pattern hex = r"[0-9a-fA-F]";
    token identifier = r"[A-Za-z_][A-Za-z_0-9]*";
    token integer_constant = r"([1-9][0-9]*|0[0-7]*|0[xX](?&hex)+)([uU](l|L|ll|LL)?|(l|L|ll|LL)[uU]?)?";
    token floating_constant = r"(?x) ( ([0-9]*\.[0-9]+ | [0-9]+\.) (?&exponent)? | [0-9]+ (?&exponent)
        | 0[xX] ((?&hex)*\.(?&hex)+ | (?&hex)+\.?) [pP][+-]?[0-9]+ ) [flFL]?";
    token character_constant = r"[LuU]?'([^'\\\n]|\\.)+'";
    // Adjacent literals are joined before this grammar applies.
    pattern quoted = r#"(u8|[uUL])?"([^"\\\n]|\\.)*""#;
    token string_literal = r"(?&quoted)(\s*(?&quoted))*";

    constant = integer_constant | floating_constant | enumeration_constant | character_constant;
    enumeration_constant = identifier;

    // A.2.1 Expressions

    primary_expression = identifier | constant | string_literal | "(" expression ")" | generic_selection;
    generic_selection = "_Generic" "(" assignment_expression "," generic_assoc_list ")";
    generic_assoc_list = generic_association | generic_assoc_list "," generic_association;
    generic_association = type_name ":" assignment_expression | "default" ":" assignment_expression;
    postfix_expression
        = primary_expression
        | postfix_expression "[" expression "]"
        | postfix_expression "(" argument_expression_list? ")"
        | postfix_expression "." identifier
        | postfix_expression "->" identifier
        | postfix_expression "++"
        | postfix_expression "--"
        | "(" type_name ")" "{" initializer_list "}"
        | "(" type_name ")" "{" initializer_list "," "}";
    argument_expression_list = assignment_expression | argument_expression_list "," assignment_expression;
    unary_expression
        = postfix_expression
        | "++" unary_expression
        | "--" unary_expression
        | unary_operator cast_expression
        | "sizeof" unary_expression
        | "sizeof" "(" type_name ")"
        | "_Alignof" "(" type_name ")";
    unary_operator = "&" | "*" | "+" | "-" | "~" | "!";
    cast_expression = unary_expression | "(" type_name ")" cast_expression;
    multiplicative_expression
        = cast_expression
        | multiplicative_expression "*" cast_expression
        | multiplicative_expression "/" cast_expression
        | multiplicative_expression "%" cast_expression;
    additive_expression
        = multiplicative_expression
        | additive_expression "+" multiplicative_expression
        | additive_expression "-" multiplicative_expression;
    shift_expression
        = additive_expression
        | shift_expression "<<" additive_expression
        | shift_expression ">>" additive_expression;
    relational_expression
        = shift_expression
        | relational_expression "<" shift_expression
        | relational_expression ">" shift_expression
        | relational_expression "<=" shift_expression
        | relational_expression ">=" shift_expression;
    equality_expression
        = relational_expression
        | equality_expression "==" relational_expression
        | equality_expression "!=" relational_expression;
    AND_expression = equality_expression | AND_expression "&" equality_expression;
    exclusive_OR_expression = AND_expression | exclusive_OR_expression "^" AND_expression;
    inclusive_OR_expression = exclusive_OR_expression | inclusive_OR_expression "|" exclusive_OR_expression;
    logical_AND_expression = inclusive_OR_expression | logical_AND_expression "&&" inclusive_OR_expression;
    logical_OR_expression = logical_AND_expression | logical_OR_expression "||" logical_AND_expression;
    conditional_expression = logical_OR_expression | logical_OR_expression "?" expression ":" conditional_expression;
    assignment_expression
        = conditional_expression
        | unary_expression assignment_operator assignment_expression { found.assignments.push(unary_expression.text) };
    assignment_operator = "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";
    expression = assignment_expression | expression "," assignment_expression;
    constant_expression = conditional_expression;

    // A.2.2 Declarations

    declaration = declaration_specifiers init_declarator_list? ";" | static_assert_declaration;
    declaration_specifiers
        = storage_class_specifier declaration_specifiers?
        | type_specifier declaration_specifiers?
        | type_qualifier declaration_specifiers?
        | function_specifier declaration_specifiers?
        | alignment_specifier declaration_specifiers?;
    init_declarator_list = init_declarator | init_declarator_list "," init_declarator;
    init_declarator = declarator | declarator "=" initializer;
    storage_class_specifier = "typedef" | "extern" | "static" | "_Thread_local" | "auto" | "register";
    type_specifier
        = "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed" | "unsigned" | "_Bool" | "_Complex"
        | atomic_type_specifier | struct_or_union_specifier | enum_specifier | typedef_name;
    struct_or_union_specifier = struct_or_union identifier? "{" struct_declaration_list "}" | struct_or_union identifier;
    struct_or_union = "struct" | "union";
    struct_declaration_list = struct_declaration | struct_declaration_list struct_declaration;
    struct_declaration = specifier_qualifier_list struct_declarator_list? ";" | static_assert_declaration;
    specifier_qualifier_list = type_specifier specifier_qualifier_list? | type_qualifier specifier_qualifier_list?;
    struct_declarator_list = struct_declarator | struct_declarator_list "," struct_declarator;
    struct_declarator = declarator | declarator? ":" constant_expression;
    enum_specifier
        = "enum" identifier? "{" enumerator_list "}"
        | "enum" identifier? "{" enumerator_list "," "}"
        | "enum" identifier;
    enumerator_list = enumerator | enumerator_list "," enumerator;
    enumerator = enumeration_constant | enumeration_constant "=" constant_expression;
    atomic_type_specifier = "_Atomic" "(" type_name ")";
    type_qualifier = "const" | "restrict" | "volatile" | "_Atomic";
    function_specifier = "inline" | "_Noreturn";
    alignment_specifier = "_Alignas" "(" type_name ")" | "_Alignas" "(" constant_expression ")";
    declarator = pointer? direct_declarator;
    direct_declarator
        = identifier
        | "(" declarator ")"
        | direct_declarator "[" type_qualifier_list? assignment_expression? "]"
        | direct_declarator "[" "static" type_qualifier_list? assignment_expression "]"
        | direct_declarator "[" type_qualifier_list "static" assignment_expression "]"
        | direct_declarator "[" type_qualifier_list? "*" "]"
        | direct_declarator "(" parameter_type_list ")"
        | direct_declarator "(" identifier_list? ")";
    pointer = "*" type_qualifier_list? | "*" type_qualifier_list? pointer;
    type_qualifier_list = type_qualifier | type_qualifier_list type_qualifier;
    parameter_type_list = parameter_list | parameter_list "," "...";
    parameter_list = parameter_declaration | parameter_list "," parameter_declaration;
    parameter_declaration = declaration_specifiers declarator | declaration_specifiers abstract_declarator?;
    identifier_list = identifier | identifier_list "," identifier;
    type_name = specifier_qualifier_list abstract_declarator?;
    abstract_declarator = pointer | pointer? direct_abstract_declarator;
    direct_abstract_declarator
        = "(" abstract_declarator ")"
        | direct_abstract_declarator? "[" type_qualifier_list? assignment_expression? "]"
        | direct_abstract_declarator? "[" "static" type_qualifier_list? assignment_expression "]"
        | direct_abstract_declarator? "[" type_qualifier_list "static" assignment_expression "]"
        | direct_abstract_declarator? "[" "*" "]"
        | direct_abstract_declarator? "(" parameter_type_list? ")";
    typedef_name = identifier;
    initializer = assignment_expression | "{" initializer_list "}" | "{" initializer_list "," "}";
    initializer_list = designation? initializer | initializer_list "," designation? initializer;
    designation = designator_list "=";
    designator_list = designator | designator_list designator;
    designator = "[" constant_expression "]" | "." identifier;
    static_assert_declaration = "_Static_assert" "(" constant_expression "," string_literal ")" ";";

    // A.2.3 Statements

    statement
        = labeled_statement | compound_statement | expression_statement
        | selection_statement | iteration_statement | jump_statement;
    labeled_statement = identifier ":" statement | "case" constant_expression ":" statement | "default" ":" statement;
    compound_statement = "{" block_item_list? "}";
    block_item_list = block_item | block_item_list block_item;
    block_item = declaration | statement;
    expression_statement = expression? ";";
    selection_statement
        = "if" "(" expression ")" statement
        | "if" "(" expression ")" statement "else" statement { found.conditions_with_else.push(expression.text) }
        | "switch" "(" expression ")" statement;
    iteration_statement
        = "while" "(" expression ")" statement
        | "do" statement "while" "(" expression ")" ";"
        | "for" "(" expression? ";" expression? ";" expression? ")" statement
        | "for" "(" declaration expression? ";" expression? ")" statement;
    jump_statement = "goto" identifier ";" | "continue" ";" | "break" ";" | "return" expression? ";";

    // A.2.4 External definitions

    pub translation_unit = external_declaration | translation_unit external_declaration;
    external_declaration = function_definition | declaration;
    function_definition = declaration_specifiers declarator declaration_list? compound_statement { found.functions += 1 };
    declaration_list = declaration | declaration_list declaration;
}

const TABLE: &str = include_str!("table.c");

fn found(text: &str) -> Result<Found<'_>, sdt::Error> {
    let mut found = Found::default();
    C11::parse_translation_unit(text, &mut found)?;
    Ok(found)
}

#[test]
fn a_program_parses() {
    let found = found(TABLE).unwrap();
    assert_eq!(found.functions, 9);
    assert!(found.assignments.contains(&"(*slot)->next") && found.assignments.contains(&"*(unsigned char *)to++"));
}

#[test]
fn what_only_the_text_after_it_tells_apart() {
    let assigned = |body: &str| found(&format!("int f(void) {{ {body} }}")).unwrap().assignments.join(" ");
    assert_eq!(assigned("int x = 1;"), "");
    assert_eq!(assigned("t * x = 1;"), "");
    assert_eq!(assigned("t (x) = 1;"), "");
    assert_eq!(assigned("t (x, 1)->y = 1;"), "t (x, 1)->y");
    assert_eq!(assigned("(t){1}.x = (t)(x) = (t[2]){1, 2,}[0];"), "(t)(x) (t){1}.x");
}

#[test]
fn an_error_stands_on_the_line_of_the_damage() {
    for (right, wrong) in [
        ("return hash;", "return hash"),
        ("(*slot)->next = NULL;", "(*slot)-> = NULL;"),
        ("[RED] = \"red\",", "[RED] \"red\","),
        ("unsigned used : 1,", "unsigned used : ,"),
        ("while (count--)", "while count--)"),
    ] {
        let (found, damaged) = lines_of_damage(TABLE, right, wrong, |text| found(text).err());
        // A missing semicolon shows at the next token.
        assert_eq!(found, damaged + usize::from(wrong == "return hash"), "{wrong}");
    }
}

#[test]
fn a_long_chain_of_else_if_and_a_long_table_parse() {
    let chain = format!("void f() {{ {} ; }}", "if (x == 1) y = 2; else ".repeat(900));
    assert_eq!(found(&chain.repeat(10)).unwrap().conditions_with_else.len(), 9_000);
    assert!(found(&format!("int t[][2] = {{ {} }};", "{ (int)a[1], -f(b) * 2 },".repeat(5_000))).is_ok());
}
