%start Module
%%
Module: "MODULE" "id" ";" Block ".";
Block: Constants Types Variables Procedures Body "END" "id";
Constants: | "CONST" ConstantList;
ConstantList: | ConstantList "id" "=" Expression ";";
Types: | "TYPE" TypeList;
TypeList: | TypeList "id" "=" Type ";";
Variables: | "VAR" VariableList;
VariableList: | VariableList Typed ";";
Procedures: | Procedures "PROCEDURE" "id" Parameters ";" Block ";";
Body: | "BEGIN" Statements;
Parameters: | "(" ")" | "(" Sections ")";
Sections: Section | Sections ";" Section;
Section: Typed | "VAR" Typed;
Typed: Names ":" Type;
Names: "id" | Names "," "id";
Type: "id" | "ARRAY" Expression "OF" Type | "RECORD" Fields "END";
Fields: Field | Fields ";" Field;
Field: | Typed;

Statements: Statement | Statements ";" Statement;
Statement:
    | Designator ":=" Expression
    | "id" Arguments
    | "IF" Expression "THEN" Statements ElseIfs Else "END"
    | "WHILE" Expression "DO" Statements "END"
    | "FOR" "id" ":=" Expression "TO" Expression Step "DO" Statements "END"
    | "CASE" Expression "OF" Arms Else "END";
Arguments: | "(" ")" | "(" Expressions ")";
Expressions: Expression | Expressions "," Expression;
ElseIfs: | ElseIfs "ELSIF" Expression "THEN" Statements;
Else: | "ELSE" Statements;
Step: | "BY" Expression;
Arms: Arm | Arms "|" Arm;
Arm: | Labels ":" Statements;
Labels: Label | Labels "," Label;
Label: Expression | Expression ".." Expression;

Expression: Sum | Sum Relation Sum;
Relation: "=" | "#" | "<" | "<=" | ">" | ">=";
Sum: Term | "+" Term | "-" Term | Sum "+" Term | Sum "-" Term | Sum "OR" Term;
Term: Factor | Term "*" Factor | Term "DIV" Factor | Term "MOD" Factor | Term "&" Factor;
Factor: Designator | "number" | "(" Expression ")" | "~" Factor;
Designator: "id" | Designator "." "id" | Designator "[" Expression "]";
