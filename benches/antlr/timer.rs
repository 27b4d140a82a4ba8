/// Prints the best seconds that `parse` takes for all of some files. Arguments: the seconds to run, and the files.
fn time(parse: fn(&str) -> Result<(), sdt::Error>) {
    use std::time::{Duration, Instant};

    let mut arguments = std::env::args().skip(1);
    let end = Instant::now() + Duration::from_secs_f64(arguments.next().unwrap().parse().unwrap());
    let inputs: Vec<_> = arguments.map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let mut best = Duration::MAX;
    while Instant::now() < end {
        let before = Instant::now();
        for input in &inputs {
            parse(std::hint::black_box(input)).unwrap();
        }
        best = best.min(before.elapsed());
    }
    println!("{}", best.as_secs_f64());
}
