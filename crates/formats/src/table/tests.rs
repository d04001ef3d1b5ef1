//! No row vanishes and no number changes its size without a warning or a refusal.

use engine::concept::table::Cells;
use engine::context::Standalone;
use engine::warning::Code::{
    self, AmbiguousNumber, AmbiguousRow, DigitsLost, LinesSkipped, NonFiniteValues, NumbersAsText,
    TextChanged,
};
use itertools::Itertools;

use super::{Format, Options, Rounding, Style, read, write};

/// The table as `A: 1 2 | B: x _`, and the codes of its warnings.
fn shown(text: &str, options: &Options) -> (String, Vec<Code>) {
    let context = Standalone::default();
    let table = read(&context, text, options).unwrap_or_else(|error| panic!("{text:?}: {error}"));
    let cell = |cells: &Cells, row: usize| {
        let number = cells.number(row).map(|number| number.to_string());
        number.or(cells.text(row).map(str::to_owned)).unwrap_or("_".to_owned())
    };
    let mut columns = table.columns.iter().map(|column| {
        let cells = (0..table.row_count()).map(|row| cell(&column.cells, row)).join(" ");
        format!("{}: {cells}", column.name)
    });
    let codes = context.warnings.lock().iter().map(|warning| warning.code).collect();
    (columns.join(" | "), codes)
}

#[track_caller]
fn check(text: &str, expected: &str, codes: &[Code]) {
    assert_eq!(shown(text, &Options::default()), (expected.to_owned(), codes.to_vec()), "{text:?}");
}

#[track_caller]
fn check_refused(text: &str, words: &str) {
    let error = read(&Standalone::default(), text, &Options::default()).unwrap_err();
    assert!(error.message.contains(words), "{text:?}: {error}");
}

#[test]
fn a_row_may_start_with_a_hash() {
    check("G,T\nA,20\n#2,900\nC,30\n", "G: A #2 C | T: 20 900 30", &[AmbiguousRow]);
    check("G;T\n#1;2,5\n#2;\"3,5\"", "G: #1 #2 | T: 2.5 3.5", &[AmbiguousRow]);
    check("G,T\n\"#1\",20\n'#2,30\n", "G: #1 #2 | T: 20 30", &[]);
}

#[test]
fn a_comment_that_holds_values_is_named() {
    check("I,T\n0,20\n#1,900\n2,30\n", "I: 0 2 | T: 20 30", &[LinesSkipped]);
    check("G,T\nA,20\n# B,900\n", "G: A | T: 20", &[LinesSkipped]);
    check("G,T,U\nA,20,1\n#B,900\n", "G: A | T: 20 | U: 1", &[LinesSkipped]);
    check("G T\nA 20\n#2 900\n", "G: A | T: 20", &[LinesSkipped]);
    check("#DEBUT_TABLE\nG T\nK8 R\nA 20\n#2 9\n#FIN_TABLE\n", "G: A | T: 20", &[LinesSkipped]);
    check("#ID,NOTE\na,b\nc,d\n", "a: c | b: d", &[LinesSkipped]);
}

#[test]
fn a_plain_comment_is_skipped_in_silence() {
    check("# by hand\nG,T\nA,20\n# late, and \"wet\n#end,\n####\nB,3", "G: A B | T: 20 3", &[]);
    check("# by hand\nG T\nA 20\n# late and wet\nB 3\n", "G: A B | T: 20 3", &[]);
}

#[test]
fn the_names_may_start_with_a_hash() {
    check("#,G,T\n1,A,20\n2,B,25\n", "#: 1 2 | G: A B | T: 20 25", &[]);
    check("#\tG\na\tA\n", "#: a | G: A", &[]);
    check("# made today\n# x,y\n1.5,2\n", "x: 1.5 | y: 2", &[AmbiguousRow]);
    check("#ID;T\n#1;20\nB;25\n", "#ID: #1 B | T: 20 25", &[AmbiguousRow, AmbiguousRow]);
    let options = Options { separator: Some(","), ..Options::default() };
    assert_eq!(shown("#,G\n1,A\n", &options).0, "#: 1 | G: A");
}

#[test]
fn a_spreadsheets_errors_are_empty_cells() {
    check("I,T\n0,20\n#N/A,900\n2,30\n", "I: 0 _ 2 | T: 20 900 30", &[NonFiniteValues]);
    check("I;T\n0;#DIV/0!\n1;#NOM?\n2;2,5\n", "I: 0 1 2 | T: _ _ 2.5", &[NonFiniteValues]);
    check("T\n1\n#N/A\n3\n", "T: 1 _ 3", &[NonFiniteValues]);
    check("G,T\nA,1\n#N/A,2\n", "G: A #N/A | T: 1 2", &[]);
}

#[test]
fn thousands_are_read_where_the_column_tells() {
    for separator in ["\u{A0}", "\u{202F}", "\u{2009}", " ", "'", "’", "."] {
        let text = format!("I;F\n0;1{separator}200,5\n1;-2{separator}500{separator}000,25\n");
        check(&text, "I: 0 1 | F: 1200.5 -2500000.25", &[]);
    }
    check("I,F\n0,\"1,200.5\"\n1,\"2,007\"\n2,1.125\n", "I: 0 1 2 | F: 1200.5 2007 1.125", &[]);
    check("I;F\n0;1.200.000\n1;2.500\n", "I: 0 1 | F: 1200000 2500", &[AmbiguousNumber]);
    check("I F\n0 1\u{A0}200,5\n", "I: 0 | F: 1200.5", &[]);
    check("F\n\"1,200.5\"\n7\n", "F: 1200.5 7", &[]);
}

#[test]
fn decimals_are_read_where_the_file_tells() {
    check("I;F\n0,5;1,200\n1,5;2,500\n", "I: 0.5 1.5 | F: 1.2 2.5", &[]);
    check("I\tF\n0\t1.200\n1\t0.500\n", "I: 0 1 | F: 1.2 0.5", &[]);
    check("I,F\n0,1.200\n1,30\n", "I: 0 1 | F: 1.2 30", &[]);
    check("I F\n0 1.200\n1 2.500\n", "I: 0 1 | F: 1.2 2.5", &[]);
}

#[test]
fn a_mark_that_nothing_settles_is_named() {
    for text in [
        "I\tF\n0\t\"1,200\"\n1\t\"2,500\"\n",
        "I;F\n0;1.200\n1;2.500\n",
        "I;F\n0;1,200\n1;2,500\n",
        "I|F\n0|1,200\n1|2,500\n",
        "I F\n0 1,200\n1 2,500\n",
    ] {
        check(text, "I: 0 1 | F: 1.2 2.5", &[AmbiguousNumber]);
    }
    check("F\n1,200\n30\n", "F: 1.2 30", &[AmbiguousNumber]);
    check("F\n1.200\n30\n", "F: 1.2 30", &[AmbiguousNumber]);
    check("I,F\n0,101 102\n", "I: 0 | F: 101102", &[AmbiguousNumber]);
    check_refused("I,F\n0,\"1,200\"\n", "ambiguous");
    check_refused("I;F\n0;1,200.5\n1;0,5\n2;2,500\n", "\"2,500\" at line 4 is ambiguous");
}

#[test]
fn numbers_with_ornaments_stay_text_and_say_so() {
    for cell in ["12%", "12,5 %", "$1,200", "5 €", "(300)", "300-", "3 mm", "12,34,567", "1e400"]
    {
        check(&format!("I;F\n0;{cell}\n"), &format!("I: 0 | F: {cell}"), &[NumbersAsText]);
    }
    check("I;F\n0;2024-01-31\n1;31.01.2024\n", "I: 0 1 | F: 2024-01-31 31.01.2024", &[]);
    check_refused("I,F\n0,1\n1,12%\n", "\"12%\" at line 3");
}

#[test]
fn lost_digits_are_named() {
    check("P,F\n007,1\n", "P: 7 | F: 1", &[DigitsLost]);
    check("P,F\n1e-400,1\n", "P: 0 | F: 1", &[DigitsLost]);
    check("P,F\n9007199254740993,1\n0.5,2\n", "P: 9007199254740992 0.5 | F: 1 2", &[DigitsLost]);
    check("P,F\n100000000000000000001,1\n", "P: 100000000000000000000 | F: 1", &[DigitsLost]);
    check("P,F\n100000000000000000000,0e5\n", "P: 100000000000000000000 | F: 0", &[]);
}

#[test]
fn a_row_that_becomes_names_or_a_title_is_named() {
    check("A,20\nB,25\n", "A: B | 20: 25", &[AmbiguousRow]);
    check("# G T\nA 20\nB 25\n", "A: B | 20: 25", &[AmbiguousRow]);
    check("A;B\n1;2\nX;Y;Z\n1;2;3\n4;5;6\n", "X: 1 4 | Y: 2 5 | Z: 3 6", &[AmbiguousRow]);
    check("WHO\nAda\nDoe, J\nRoe, K\n", "Doe: Roe | J: K", &[AmbiguousRow]);
    check("Gauges\nG,T\nA,1\n", "G: A | T: 1", &[]);
}

#[test]
fn a_stray_quote_swallows_no_row_in_silence() {
    check_refused("I,N\n1,\"x\n2,y\n3,z\n", "line 2 opens a quote");
    check("I,N\na,\"\nb,\"\nc,z\n", "I: a c | N: b, z", &[AmbiguousRow]);
    check(
        "I,N\n1,\"two\nlines\"\n2,5\" pipe x\n3,z\n4,z",
        "I: 1 2 3 4 | N: two\nlines 5\" pipe x z z",
        &[],
    );
    check_refused("I,N\n1,\"a\nb\"\n# c\n\n2\n3,z\n4,z\n", "line 6,");
}

#[test]
fn a_first_line_may_give_the_separator() {
    for line in ["sep=;", "SEP=;", "\"sep=;\"", "sep=;;;", "sep=; "] {
        check(&format!("{line}\nA,a;B\n1,5;2\n"), "A,a: 1.5 | B: 2", &[]);
    }
}

#[test]
fn an_empty_row_reads_back_or_is_named() {
    let context = Standalone::default();
    let style = Style { format: Format::Csv, separator: ",", rounding: Rounding::Exact };
    let written = |text: &str| {
        let table = read(&context, text, &Options::default()).unwrap();
        String::from_utf8(write(&context, &table, &style).unwrap()).unwrap()
    };
    check(&written("T\n1\n-\n3\n"), "T: 1 _ 3", &[]);
    assert!(context.warnings.lock().is_empty());
    written("T U\n1 2\n- -\n");
    assert_eq!(context.warnings.lock()[0].code, TextChanged);
}

#[test]
fn a_comment_above_names_that_hold_a_number_stays_a_comment() {
    check("# measured on site, in kelvin\nG,2024\nA,20\n", "G: A | 2024: 20", &[AmbiguousRow]);
    check("# time, temps\nINST,100\n0,20\n", "INST: 0 | 100: 20", &[]);
}

#[test]
fn points_between_thousands_may_be_a_label() {
    check("ID;T\n1.100.200;20\n", "ID: 1100200 | T: 20", &[AmbiguousNumber]);
    check("F;T\n1.100.200;20,5\n", "F: 1100200 | T: 20.5", &[]);
}

/// A comment at its end makes a file be read line by line.
#[test]
fn a_long_plain_file_reads_as_it_does_line_by_line() {
    let row = |rank: usize| match rank % 1000 {
        500 => "\n , ,\n".to_owned(),
        501 => format!("{rank},,\u{A0}é \n"),
        _ => format!("{rank}, {rank}.25 ,N{rank}\n"),
    };
    let text = format!("I,T,G\n{}7,#N/A,z", (0..15_000).map(row).join(""));
    let plain = text.replace("#N/A", "nan");
    let options = Options::default();
    assert_eq!(shown(&plain, &options), shown(&text, &options));
    assert_eq!(shown(&plain, &options), shown(&format!("{plain}\n# end"), &options));
    check_refused(&plain.replace("nan", "1..5"), "\"1..5\" at line 15017");
    check_refused(&plain.replace(" 14000.25 ,", ""), "line 14016, which starts with \"14000\"");
}

#[test]
fn reals_are_written_in_order_and_as_the_standard_library_spells_them() {
    let real = |rank: i32| f64::from(rank / 44 - 200) / 8.0 * 10f64.powi(rank % 44 - 22);
    let text = format!("X\n{}\n", (0..20_000).map(|rank| format!("{:?}", real(rank))).join("\n"));
    let context = Standalone::default();
    let table = read(&context, &text, &Options::default()).unwrap();
    let style = Style { format: Format::Csv, separator: ",", rounding: Rounding::Exact };
    assert!(write(&context, &table, &style).unwrap() == text.as_bytes());
}
