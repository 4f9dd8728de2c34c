//! Rule files are written to be read, and mistakes in them are named.

use distortion_check::format::TableRule;
use distortion_model::Report;
use distortion_prove::{cost_tables, rule_file};

const FILE: &str = r#"{
  "format": "distortion-rule-1",
  "metric": "line",
  "info": ["ord", "app"],
  "alpha": "3",
  "facilities": ["A", "B"],
  "tables": [
    [
      {"ranking": ["A", "B"], "approves": ["A"], "costs": [0, 2]},
      {"ranking": ["B", "A"], "approves": ["A", "B"], "costs": [1, 0]}
    ]
  ]
}
"#;

#[test]
fn a_file_of_format_1_is_read_and_written_back() {
    let rule: TableRule = serde_json::from_str(FILE).unwrap();
    assert_eq!(rule_file(&rule), FILE);
    let table = &cost_tables(&rule).unwrap().tables[0];
    assert_eq!(table[&Report::new([1, 0], [0, 1].into_iter().collect())], [1, 0]);
}

#[test]
fn each_mistake_is_named_with_its_place() {
    let second = r#""ranking": ["B", "A"], "approves": ["A", "B"]"#;
    for (old, new, expected) in [
        ("rule-1", "rule-3", "format: \"distortion-rule-3\" is unknown"),
        ("rule-1", "rule-2", "format: \"distortion-rule-2\" does not suit"),
        ("line", "plane", "metric: \"plane\" is unknown"),
        ("\"ord\"", "\"dist\"", "info: tables read order, ord or top:K, and app only"),
        (
            "line\",\n  \"info\": [",
            "general\", \"info\": [\"order\", ",
            "info: order exists only on the line",
        ),
        (", \"app\"]", "]", "alpha: it means nothing without app"),
        ("\"alpha\": \"3\",", "", "alpha: app needs it"),
        ("\"3\"", "\"1/2\"", "alpha: 1/2 approves nothing"),
        ("\"3\"", "\"three\"", "alpha: `three` is unknown"),
        ("[\"A\", \"B\"]", "[\"A\", \"A\"]", "facilities: a name is repeated"),
        ("\"ord\", ", "", "tables[0][0]: `ranking` needs ord"),
        ("\"approves\": [\"A\"], ", "", "tables[0][0]: `approves` is missing"),
        ("[\"A\"]", "[\"C\"]", "tables[0][0]: `approves` names \"C\""),
        ("[\"A\"]", "[]", "tables[0][0]: `approves` is empty"),
        ("[\"A\"]", "[\"B\"]", "tables[0][0]: `approves` skips"),
        ("[\"B\", \"A\"]", "[\"B\"]", "tables[0][1]: `ranking` leaves a facility out"),
        ("[\"B\", \"A\"]", "[\"B\", \"B\"]", "tables[0][1]: `ranking` names a facility twice"),
        ("[1, 0]", "[1]", "tables[0][1]: `costs` has 1 entries"),
        (second, r#""ranking": ["A", "B"], "approves": ["A"]"#, "tables[0][1]: an earlier row"),
    ] {
        let rule: TableRule = serde_json::from_str(&FILE.replacen(old, new, 1)).unwrap();
        let error = cost_tables(&rule).err().unwrap();
        assert!(error.starts_with(expected), "{error}");
    }
}
