struct Silent;

sdt::translator! {
    grammar Foreign;
    extern u8 { error = Silent; byte = _; } //~ Silent Display
    pub S = byte;
}

fn main() {
    sdt::tokens::<Foreign>("").count(); //~ Foreign scanner
}
