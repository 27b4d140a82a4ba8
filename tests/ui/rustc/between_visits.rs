struct Unique(u32);

sdt::translator! {
    grammar KeepsABorrow;
    #![multi_pass]
    pub S -> usize = L where { L.width = L.len; S.val = L.val };
    L(width: usize) -> (len: usize, val: usize) = "x" where {
        let name = "name".to_owned();
        let short = &name[1..]; //~ name live
        L.len = short.len();
        L.val = L.width + short.len();
    };
}

struct Names<'a>(Vec<&'a str>);

sdt::translator! {
    grammar KeepsAHiddenLifetime;
    #![multi_pass]
    pub S -> usize = L where { L.unit = 1; L.names = Names(vec!["a"]); L.width = L.len; S.val = L.val };
    L(unit: usize, names: Names, width: usize) -> (len: usize, val: usize) = "x" where {
        L.len = L.names.0.len() * L.unit;
        L.val = L.width * L.unit
            + L.names.0.len(); //~ lifetime
    };
}

sdt::translator! {
    grammar KeepsATemporary;
    #![multi_pass]
    pub S -> usize = L where { L.width = L.len; S.val = L.val };
    L(width: usize) -> (len: usize, val: usize) = X where {
        X.name = &"name".to_owned(); //~ temporary
        X.width = L.width;
        L.len = X.len;
        L.val = X.val;
    };
    X(name: &String, width: usize) -> (len: usize, val: usize) = "x" { X.len = X.name.len(); X.val = X.width + X.name.len() };
}

sdt::translator! {
    grammar HandsOverAndReadsAgain(log: &mut Vec<u32>);
    #![multi_pass]
    pub S = A B where { A.made = B.made };
    A(made: Unique) = "a";
    B -> (made: Unique) = "b" {
        B.made = Unique(1);
        log.push(B.made.0); //~ Clone
    };
}

sdt::translator! {
    grammar MovesBeforeAReader(log: &mut Vec<u32>);
    #![multi_pass]
    token n -> Unique = "n" { Unique(1) };
    pub S = A B where { A.all = B.all };
    A(all: Vec<Unique>) = "a";
    B -> (all: Vec<Unique>) = n {
        log.push(n.val.0); //~ moved
        vec![n.val] //~ move
    };
}

sdt::translator! {
    grammar WouldLoseAnUpdate(log: &mut Vec<u32>);
    #![multi_pass]
    pub S = A B where { A.all = B.all };
    A(all: Vec<u32>) = "a";
    B -> (all: Vec<u32>)
        = "b" {
            B.all = vec![1, 2];
            log.extend(B.all.pop()); //~ mutable
        }
        | "c" {
            let mut all = vec![1];
            (2..4).for_each(|more| all.push(more)); //~ mutable
            all.clone()
        };
}

sdt::translator! {
    grammar MovesALetBeforeAReader(log: &mut Vec<u32>);
    #![multi_pass]
    pub S = A B where { A.made = B.made };
    A(made: Unique) = "a";
    B -> (made: Unique) = "b" {
        let made = Unique(1);
        log.extend([made].map(|it| it.0)); //~ moved
        made
    };
}

fn main() {}
