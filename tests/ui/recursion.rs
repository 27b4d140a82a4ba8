sdt::translator! {
    grammar G;
    pub List = "a" List;
    pub User = List "u";
    pub Ping = "p" Pong;
    Pong = "q" Ping;
    pub Idle = Idle "i"? | "i";
    pub Grouped = (Grouped "g") | "g";
    pub Hidden = "-"? Hidden "h" | "h";
}

fn main() {}
