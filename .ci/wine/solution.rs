//! Does what its first line says.

fn dive(mib: u32) -> u8 {
    let frame = [1; 1 << 20];
    let below = if mib > 0 { dive(mib - 1) } else { 0 };
    below | std::hint::black_box(&frame)[0]
}

fn main() {
    match std::io::stdin().lines().next().unwrap().unwrap().as_str() {
        "deep" => println!("{}", dive(40)),
        "crash" => panic!("as ordered"),
        "hang" => hang(),
        "grow" => {
            std::hint::black_box(vec![1u8; 300 << 20]);
            // Wine knows a peak only while its process lives.
            hang()
        }
        text => println!("{text}"),
    }
}

fn hang() -> ! {
    loop {
        std::thread::park()
    }
}
