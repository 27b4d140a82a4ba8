sdt::translator! {
    pub grammar Faulty<T: Default>(scale: u8);
    pub Sum(start: T) -> (total: u32, text: &str) = Missing;
    pub Unreadable -> u8 = "a" ** ;
}

fn main() -> Result<(), sdt::Error> {
    let (total, text): (u32, &str) = Faulty::parse_sum("", 1, 0_i64)?;
    let byte: u8 = Faulty::parse_unreadable::<u8>("", 1)?;
    println!("{total} {text} {byte} {:?}", Faulty::CLASS);
    Ok(())
}
