//! Which separator and header a table is read with.

use pretty_assertions::assert_eq;

use crate::common::Folder;
use crate::records::{clean, piped};

#[test]
fn a_title_does_not_mislead_a_formula_that_names_one_column() {
    let titles = [
        "Stock, week 12\n",
        "Stock, Depot\n\n",
        "Stock\n",
        "Depot;East\n",
        "Depot;East;\n",
        "Depot;East;\n;;\n",
        "Printed;2026-01-05;09:30\n",
        "Owner;Lee;London\n",
        "Owner;Lee;London\nDepot;East;Gate\n\n",
        "Stock;all\nDepot;East\nYear;2026\nWeek;12\nPage;1\nOf;1\n\n",
        "# Stock, Depot, Part\n# Stock, Depot\n",
    ];
    let table = "Part;Depot;Stock\nnut;East;0,5\nbolt;West;12,25\n";
    for title in titles {
        let columns = [
            ("Part", "nut\nbolt\n"),
            ("Depot", "East\nWest\n"),
            ("Stock", "0,5\n12,25\n"),
        ];
        for (column, values) in columns {
            for separator in [";", "\t"] {
                let text = format!("{title}{table}").replace(';', separator);
                assert_eq!(
                    piped(&[column], &text),
                    clean(values),
                    "{column} in {text:?}"
                );
            }
        }
    }
}

#[test]
fn records_that_look_like_a_header_stay_records() {
    let cases = [
        ("key,size\nkey,1\nlock,2\n", "key\nlock\n"),
        ("key,size,note\nkey,size,1\nkey,key,2\n", "key\nkey\n"),
        ("key,size\n,cm\na,1\nb,2\n", "\na\nb\n"),
        ("key,size\r\r\na,big\r\r\nb,small\r\r\n", "a\nb\n"),
        ("key,tags\na,x;y;z\nb,u;v;w\n", "a\nb\n"),
        (
            "key\nLee, Ann\nRoe, Bo\nkey, spare\n",
            "Lee, Ann\nRoe, Bo\nkey, spare\n",
        ),
    ];
    for (table, values) in cases {
        assert_eq!(piped(&["key"], table), clean(values), "{table:?}");
    }
}

#[test]
fn where_two_readings_remain_the_warning_gives_the_flags_for_both() {
    let cases = [
        (
            "Depot,East\nPart,Depot\nnut,West\n",
            ("--header-line 1", "Part\nnut\n"),
            ("--header-line 2", "West\n"),
        ),
        (
            "Owner,Lee\nPart,Depot\nnut,West\n",
            ("--header-line 2", "West\n"),
            ("--header-line 1", ""),
        ),
        (
            "Depot, East\nPart;Stock\nnut;0,5\nbolt;1,5\n",
            (
                "--separator ',' --header-line 1",
                "Part;Stock\nnut;0\nbolt;1\n",
            ),
            ("--separator ';' --header-line 2", ""),
        ),
    ];
    for (table, (taken, values), (other, other_values)) in cases {
        let run = Folder::new().pipe(&["lttl", "Depot", "--format", "json"], table);
        let warning: serde_json::Value = serde_json::from_str(&run.err).unwrap();
        assert_eq!((run.status, &*run.out), (0, values));
        assert_eq!(warning["code"], "records::two_readings");
        assert_eq!(
            warning["help"],
            format!("for the other reading pass `{other}`; to confirm this one, `{taken}`")
        );
        let with = |flags: &str| {
            let flags = flags.split(' ').map(|flag| flag.trim_matches('\''));
            piped(&flags.chain(["Depot"]).collect::<Vec<_>>(), table)
        };
        assert_eq!(with(taken), clean(values));
        assert_eq!(with(other).out, other_values);
    }
}

#[test]
fn a_markdown_table_gives_its_cells_and_not_its_rule() {
    let tables = [
        "| id | name  |\n|----|------:|\n|  1 | Ada   |\n| 22 | Grace |\n",
        "id | name\r\n:-: | ---\r\n1 | Ada\r\n22 | Grace",
        "Here it is:\n\n```\n|id|name|\n|---|---|\n|1|Ada|\n|22|Grace|\n```\n",
    ];
    for table in tables {
        assert_eq!(
            piped(&["id '=' name"], table),
            clean("1=Ada\n22=Grace\n"),
            "{table:?}"
        );
    }
    assert_eq!(piped(&["a b"], "a|b\n-|-\n1| 2 \n"), clean("--\n1 2 \n"));
    let cells = "| a |\n|---|\n| x \\| y |\n| \"b |\n| 5\" |\n";
    assert_eq!(piped(&["a"], cells), clean("x | y\n\"b\n5\"\n"));
    let with_a_bar = piped(&["a"], "| a |\n|---|\n| x | y |\n");
    assert!(with_a_bar.err.contains("more cells than the header"));
}

#[test]
fn the_end_of_file_mark_of_dos_is_no_record() {
    for end in ["\x1A", "\x1A\r\n"] {
        let table = format!("id;sum\r\n1;2,5\r\n{end}");
        assert_eq!(piped(&["id '=' sum"], &table), clean("1=2,5\n"));
    }
}

#[test]
fn stray_quotes_in_tsv_are_text_and_a_real_field_stays_whole() {
    let cases = [
        (
            "1\t\"Heroes\n2\tLow\n\n3\t12\"\n4\t\"x\"\n",
            "1=\"Heroes\n2=Low\n3=12\"\n4=x\n",
        ),
        (
            "\"1\"\t\"Heroes\r\n2\t\"Low\" live\r\n",
            "1=\"Heroes\n2=\"Low\" live\n",
        ),
        ("1\t\"Heroes\n2\tLow", "1=\"Heroes\n2=Low\n"),
        ("\"1\t12\"\n", "\"1=12\"\n"),
        ("1\t\"two\nlines\"\n2\t\"a\tb\"\n", "1=two\nlines\n2=a\tb\n"),
    ];
    for (rows, results) in cases {
        assert_eq!(
            piped(&["id '=' title"], format!("id\ttitle\n{rows}")),
            clean(results),
            "{rows:?}"
        );
    }
    let far = format!("id\ttitle\n1\t\"Heroes\n{}", "2\tLow\n".repeat(50_000));
    let run = piped(&["id", "--max-record", "1000"], far);
    assert_eq!((run.status, run.out.lines().count()), (0, 50_001));

    assert_eq!(
        piped(&["a"], "a,b\n1,\"High St\nLondon, UK\"\n"),
        clean("1\n")
    );
    let doubted = piped(&["a"], "a,b\n1,\"Heroes\n2,Low\n3,12\"\n");
    assert!(doubted.out == "1\n" && doubted.err.contains("look like a row"));
}

#[test]
fn a_summary_does_not_replace_the_table_above_it() {
    let summaries = [
        "\nname,total,share\nall,6,100\n",
        "name,total,share\na,1,1\nb,1,1\nc,1,1\nd,1,1\n",
        "\nSummary\nname,count,mean\nall,3,2\n",
        "\nname,sum\nall,6\n",
        "\nregion,name,count\nN,a,1\nE,b,1\nS,c,1\nW,d,1\n",
        ",,\nname,sum,share\nall,6,100\n",
    ];
    for title in ["", "Report\n\n"] {
        for summary in summaries {
            let text = format!("{title}name,total\nAnn,1\nBea,2\nCy,3\n{summary}");
            let run = piped(&["name"], &text);
            assert!(run.out.starts_with("Ann\nBea\nCy\n"), "{text:?}: {run:?}");
        }
    }
    for text in [
        "a,b\n1,2\n\na,b,c\n3,4,5\n",
        "a,b,\n1,2,\n,,\na,b,c\n3,4,5\n",
        "a,b\n1,2\n\na,x,y\n3,4,5\n",
        "a,b,c\n1,2,3\n\na,b,sum\n3,4,5\n",
        "a,b,c\n1,2,3\n\na,sum\n3,4\n",
        "a,b,c\n1,2,3\n\nc,b,a\n3,4,5\n",
    ] {
        let run = piped(&["a"], text);
        assert_eq!((run.status, &*run.out), (1, "1\n"), "{text:?}");
        assert!(run.err.contains("4:1: error: a table with other columns"));
    }
}

#[test]
fn the_header_of_a_joined_file_is_no_record() {
    let file = "\u{FEFF}\"key\",size\r\na,1\r\n";
    assert_eq!(piped(&["key"], file.repeat(3)), clean("a\na\na\n"));
    assert_eq!(
        piped(&["key"], "key,size\na,1\nkey,\"size\"\nb,2\n"),
        clean("a\nb\n")
    );
}
