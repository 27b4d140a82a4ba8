//! An SQL `SELECT`, written as grammars for ANTLR are: most keywords are also names, and `AS` may be left out.

use super::lines_of_damage;

sdt::translator! {
    grammar Sql(aliases: &mut Vec<&'input str>);
    #![search]
    #![ignore_case]

    skip r"\s+";
    skip r"--[^\n]*";
    skip r"(?s)/\*.*?\*/";
    token word = r"[A-Za-z_][A-Za-z_0-9]*";
    token quoted = r#""([^"]|"")*""#;
    token string = r"'([^']|'')*'";
    token number = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";

    pub script -> usize = (query ";")* { query.text.len() };

    query = with? queryTerm ("ORDER" "BY" sortItem ++ ",")? ("LIMIT" (number | "ALL"))? ("OFFSET" number ("ROW" | "ROWS")?)?;
    with = "WITH" "RECURSIVE"? namedQuery ++ ",";
    namedQuery = identifier columnAliases? "AS" "(" query ")";
    precedence queryTerm { left "UNION" "EXCEPT"; left "INTERSECT"; }
    queryTerm
        = queryPrimary
        | queryTerm "INTERSECT" setQuantifier? queryTerm
        | queryTerm ("UNION" | "EXCEPT") setQuantifier? queryTerm;
    queryPrimary = querySpecification | "TABLE" qualifiedName | "VALUES" expression ++ "," | "(" query ")";
    sortItem = expression ("ASC" | "DESC")? ("NULLS" ("FIRST" | "LAST"))?;
    querySpecification
        = "SELECT" setQuantifier? selectItem ++ ","
          ("FROM" relation ++ ",")?
          ("WHERE" expression)?
          ("GROUP" "BY" setQuantifier? groupingElement ++ ",")?
          ("HAVING" expression)?
          ("WINDOW" (identifier "AS" "(" windowSpecification ")") ++ ",")?;
    groupingElement = groupingSet | ("ROLLUP" | "CUBE") "(" expression ** "," ")" | "GROUPING" "SETS" "(" groupingSet ++ "," ")";
    groupingSet = "(" expression ** "," ")" | expression;
    setQuantifier = "DISTINCT" | "ALL";
    selectItem = expression ("AS"? alias)? | qualifiedName "." "*" | "*";
    alias = identifier { aliases.push(identifier.text) };

    relation
        = relation "CROSS" "JOIN" aliasedRelation
        | relation joinType "JOIN" relation joinCriteria
        | relation "NATURAL" joinType "JOIN" aliasedRelation
        | aliasedRelation;
    joinType = "INNER"? | ("LEFT" | "RIGHT" | "FULL") "OUTER"?;
    joinCriteria = "ON" expression | "USING" "(" identifier ++ "," ")";
    aliasedRelation = relationPrimary ("AS"? alias columnAliases?)?;
    columnAliases = "(" identifier ++ "," ")";
    relationPrimary = qualifiedName | "(" query ")" | "LATERAL" "(" query ")" | "(" relation ")";

    precedence expression { left "OR"; left "AND"; prefix "NOT"; }
    expression = valueExpression predicate? | "NOT" expression | expression "AND" expression | expression "OR" expression;
    predicate
        = comparisonOperator valueExpression
        | comparisonOperator ("ALL" | "SOME" | "ANY") "(" query ")"
        | "NOT"? "BETWEEN" valueExpression "AND" valueExpression
        | "NOT"? "IN" "(" expression ++ "," ")"
        | "NOT"? "IN" "(" query ")"
        | "NOT"? "LIKE" valueExpression ("ESCAPE" valueExpression)?
        | "IS" "NOT"? "NULL"
        | "IS" "NOT"? "DISTINCT" "FROM" valueExpression;
    comparisonOperator = "=" | "<>" | "!=" | "<" | "<=" | ">" | ">=";
    precedence valueExpression { left "||"; left "+" "-"; left "*" "/" "%"; prefix "+" "-"; postfix "AT"; }
    valueExpression
        = primaryExpression
        | valueExpression "AT" "TIME" "ZONE" string
        | ("-" | "+") valueExpression
        | valueExpression ("*" | "/" | "%") valueExpression
        | valueExpression ("+" | "-") valueExpression
        | valueExpression "||" valueExpression;
    primaryExpression
        = "NULL" | "TRUE" | "FALSE" | number | string | "?"
        | "INTERVAL" ("+" | "-")? string intervalField ("TO" intervalField)?
        | identifier string
        | "POSITION" "(" valueExpression "IN" valueExpression ")"
        | "(" expression ("," expression)+ ")"
        | "ROW" "(" expression ++ "," ")"
        | qualifiedName "(" "*" ")" filter? over?
        | qualifiedName "(" (setQuantifier? expression ++ ",")? ("ORDER" "BY" sortItem ++ ",")? ")" filter? over?
        | "(" query ")"
        | "EXISTS" "(" query ")"
        | "CASE" expression whenClause+ ("ELSE" expression)? "END"
        | "CASE" whenClause+ ("ELSE" expression)? "END"
        | "CAST" "(" expression "AS" dataType ")"
        | primaryExpression "[" valueExpression "]"
        | identifier
        | primaryExpression "." identifier
        | "SUBSTRING" "(" valueExpression "FROM" valueExpression ("FOR" valueExpression)? ")"
        | "EXTRACT" "(" identifier "FROM" valueExpression ")"
        | "(" expression ")";
    intervalField = "YEAR" | "MONTH" | "DAY" | "HOUR" | "MINUTE" | "SECOND";
    dataType = "DOUBLE" "PRECISION" | identifier ("(" number ++ "," ")")?;
    whenClause = "WHEN" expression "THEN" expression;
    filter = "FILTER" "(" "WHERE" expression ")";
    over = "OVER" (identifier | "(" windowSpecification ")");
    windowSpecification = identifier? ("PARTITION" "BY" expression ++ ",")? ("ORDER" "BY" sortItem ++ ",")? windowFrame?;
    windowFrame = ("RANGE" | "ROWS") frameBound | ("RANGE" | "ROWS") "BETWEEN" frameBound "AND" frameBound;
    frameBound = "UNBOUNDED" ("PRECEDING" | "FOLLOWING") | "CURRENT" "ROW" | expression ("PRECEDING" | "FOLLOWING");

    qualifiedName = identifier ("." identifier)*;
    identifier = word | quoted | nonReserved;
    nonReserved
        = "ALL" | "ANY" | "ASC" | "AT" | "CURRENT" | "DAY" | "DESC" | "DOUBLE" | "FILTER" | "FIRST" | "FOLLOWING" | "HOUR"
        | "INTERVAL" | "LAST" | "LATERAL" | "LIMIT" | "MINUTE" | "MONTH" | "NULLS" | "OFFSET" | "OVER" | "PARTITION"
        | "POSITION" | "PRECEDING" | "PRECISION" | "RANGE" | "ROW" | "ROWS" | "SECOND" | "SETS" | "SOME" | "SUBSTRING"
        | "TIME" | "TO" | "UNBOUNDED" | "WINDOW" | "YEAR" | "ZONE";
}

const REPORTS: &str = include_str!("reports.sql");

#[track_caller]
fn aliases(text: &str) -> String {
    let mut aliases = Vec::new();
    assert_eq!(Sql::parse_script(text, &mut aliases).unwrap(), 1);
    aliases.join(" ")
}

#[test]
fn a_script_parses() {
    assert_eq!(Sql::parse_script(REPORTS, &mut Vec::new()).unwrap(), 7);
}

#[test]
fn a_keyword_is_a_name_where_the_rest_needs_one() {
    assert_eq!(aliases("select a limit 5;"), "");
    assert_eq!(aliases("select a limit;"), "limit");
    assert_eq!(aliases("select limit limit limit all;"), "limit");
    assert_eq!(
        aliases("select all all all from window window window window as (rows rows rows preceding);"),
        "all window"
    );
    assert_eq!(aliases("select f(x) over, f(x) over over, f(x) filter (where y) filter;"), "over filter");
    assert_eq!(aliases("select interval '1' day, interval '1' days, a at time zone 'UTC' at;"), "days at");
}

#[test]
fn brackets_may_hold_a_query_a_relation_or_an_expression() {
    let nested = |core: &str| format!("{}{core}{}", "(".repeat(80), ")".repeat(80));
    assert_eq!(aliases(&format!("select {} + 1 a;", nested("(select 1 b) + 2"))), "b a");
    assert_eq!(aliases(&format!("select * from {};", nested("(select 1) c cross join t"))), "c");
    assert_eq!(aliases(&format!("select * from {} d;", nested("(select 1) union select 2"))), "d");
}

#[test]
fn an_error_stands_on_the_line_of_the_damage() {
    for (right, wrong) in [
        ("GROUP BY l.returned", "GROUP l.returned"),
        ("THEN 'large'", "'large' 'large'"),
        ("ROWS BETWEEN 6 PRECEDING", "ROWS BETWEEN 6"),
        ("USING (order_id)", "USING order_id"),
    ] {
        let (found, damaged) =
            lines_of_damage(REPORTS, right, wrong, |text| Sql::parse_script(text, &mut Vec::new()).err());
        assert_eq!(found, damaged, "{wrong}");
    }
}
