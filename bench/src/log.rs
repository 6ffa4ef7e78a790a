//! A made-up OpenSSH log, in the shape of Loghub's structured one.

pub const COLUMNS: [&str; 9] =
    ["LineId", "Date", "Day", "Time", "Component", "Pid", "Content", "EventId", "EventTemplate"];

/// About a quarter of the rows are failed passwords, and one in 2,000 is an accepted one.
pub fn row(index: usize, random: &mut fastrand::Rng) -> [String; 9] {
    let address = format!("{}.{}.{}.{}", random.u8(1..), random.u8(..), random.u8(..), random.u8(..));
    let (user, port) = (["root", "admin", "test", "oracle"][random.usize(..4)], random.u16(1024..));
    let (event, template) = match random.u8(..100) {
        _ if index % 2000 == 1999 => ("E1", "Accepted password for <user> from <ip> port <port> ssh2"),
        0..19 => ("E9", "Failed password for <user> from <ip> port <port> ssh2"),
        19..26 => ("E10", "Failed password for invalid user <user> from <ip> port <port> ssh2"),
        26..50 => (
            "E20",
            "pam_unix(sshd:auth): authentication failure; logname= uid=0 euid=0 tty=ssh ruser= rhost=<ip> user=<user>",
        ),
        50..73 => ("E24", "Received disconnect from <ip>: 11: Bye Bye [preauth]"),
        73..87 => ("E13", "Invalid user <user> from <ip>"),
        _ => ("E21", "pam_unix(sshd:auth): check pass; user unknown"),
    };
    let filled = |user: &str, address: &str, port: &str| {
        template.replace("<user>", user).replace("<ip>", address).replace("<port>", port)
    };
    let time = format!("{:02}:{:02}:{:02}", index / 3600 % 24, index / 60 % 60, index % 60);
    let (content, pid) = (filled(user, &address, &port.to_string()), random.u16(20_000..30_000).to_string());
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
