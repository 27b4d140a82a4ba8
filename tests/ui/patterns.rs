sdt::translator! {
    grammar G;
    token invalid = r"[z-a]";
    token lazy = r"/\*.*?\*/(?!/)";
    token anchor = r"if\b";
    token look_around = r"1(?!2)3";
    token nothing = r"[a&&b]";
    token keyword = r"do|od";
    skip r"\s*";
    token plus = "+";
    token add = "+";
    pattern digit = r"[0-9]";
    pattern nested = r"<(?&nested)?>";
    token number = r"(?&digits)+";
    pub S = "do" "od";
}

sdt::translator! {
    grammar NotBefore;
    token two = r"a(?!bc)";
    token behind = r"(?<!a)b";
    token nested = r"(c(?!d))+";
    pub S = two behind nested;
}

sdt::translator! {
    grammar Huge;
    token name = r"[a-z]{20000}";
    pub S = name;
}

sdt::translator! {
    grammar Verbose;
    pattern space = r"[ ]";
    token pair = r"(?x) a (?&space) b";
    pub S = pair;
}

fn main() {}
