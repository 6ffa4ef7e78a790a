//! A made-up OpenSSH log, in the shape of Loghub's structured one.

pub const COLUMNS: [&str; 9] = [
    "LineId",
    "Date",
    "Day",
    "Time",
    "Component",
    "Pid",
    "Content",
    "EventId",
    "EventTemplate",
];

/// About a quarter of the rows are failed passwords, and one in 2,000 is an accepted one.
pub fn row(index: usize, random: &mut fastrand::Rng) -> [String; 9] {
    let address = format!(
        "{}.{}.{}.{}",
        random.u8(1..),
        random.u8(..),
        random.u8(..),
        random.u8(..)
    );
    let (user, port) = (
        ["root", "admin", "test", "oracle"][random.usize(..4)],
        random.u16(1024..),
    );
    let (event, template) = match random.u8(..100) {
        _ if index % 2000 == 1999 => (
            "E1",
            "Accepted password for <user> from <ip> port <port> ssh2",
        ),
        0..19 => (
            "E9",
            "Failed password for <user> from <ip> port <port> ssh2",
        ),
        19..26 => (
            "E10",
            "Failed password for invalid user <user> from <ip> port <port> ssh2",
        ),
        26..50 => (
            "E20",
            "pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=<ip> user=<user>",
        ),
        50..73 => (
            "E24",
            "Received disconnect from <ip>: 11: Bye Bye [preauth]",
        ),
        73..87 => ("E13", "Invalid user <user> from <ip>"),
        _ => ("E21", "pam_unix(sshd:auth): check pass; user unknown"),
    };
    let filled = |user: &str, address: &str, port: &str| {
        template
            .replace("<user>", user)
            .replace("<ip>", address)
            .replace("<port>", port)
    };
    let time = format!(
        "{:02}:{:02}:{:02}",
        index / 3600 % 24,
        index / 60 % 60,
        index % 60
    );
    let (content, pid) = (
        filled(user, &address, &port.to_string()),
        random.u16(20_000..30_000).to_string(),
    );
    [
        (index + 1).to_string(),
        "Dec".into(),
        "10".into(),
        time,
        "LabSZ".into(),
        pid,
        content,
        event.into(),
        filled("<*>", "<*>", "<*>"),
    ]
}

/// A line of a web server's log, for `examples/access_log`. Every field varies in length, and some come and go.
pub fn access_line(random: &mut fastrand::Rng) -> String {
    const AGENTS: [&str; 4] = [
        "curl/8.5.0",
        "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
        "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko)",
        r#"probe \"v2\" (Zürich)"#,
    ];
    let word = |random: &mut fastrand::Rng| -> String {
        (0..random.usize(1..12))
            .map(|_| random.alphanumeric())
            .collect()
    };
    let client = match random.u8(..10) {
        0 => format!("2001:db8::{:x}", random.u16(..)),
        _ => [(); 4].map(|()| random.u8(..).to_string()).join("."),
    };
    let user = if random.u8(..5) == 0 {
        word(random)
    } else {
        "-".to_owned()
    };
    let time = format!(
        "{:02}/{}/2026:{:02}:{:02}:{:02} {}",
        random.u8(1..29),
        ["Jan", "Mar", "Oct"][random.usize(..3)],
        random.u8(..24),
        random.u8(..60),
        random.u8(..60),
        ["+0100", "-0700"][random.usize(..2)]
    );
    let mut path: String = (0..random.usize(1..5))
        .map(|_| format!("/{}", word(random)))
        .collect();
    if random.u8(..3) == 0 {
        path += &format!("?{}={}", word(random), random.u32(..));
    }
    let request = match random.usize(..50) {
        0 => "-".to_owned(),
        kind => format!(
            "{} {path} HTTP/{}",
            ["GET", "POST", "DELETE"][kind % 3],
            ["1.1", "2"][kind % 2]
        ),
    };
    let status = [200, 200, 200, 301, 404, 503][random.usize(..6)];
    let size = match random.u32(..8) {
        0 => "-".to_owned(),
        digits => random.u32(..10_u32.pow(digits)).to_string(),
    };
    let line = format!("{client} - {user} [{time}] \"{request}\" {status} {size}");
    match AGENTS.get(random.usize(..5)) {
        Some(agent) => format!(
            "{line} \"https://example.org/{}\" \"{agent}\"",
            word(random)
        ),
        None => line,
    }
}
