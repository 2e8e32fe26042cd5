//! Each form in which people save a catalogue, a table or a grid gives the clean file's result, or names a cell.

use coomkit::{Error, File, LoadOptions, Model};

use crate::{available, value};

fn load(text: &str, name: &str, bytes: &[u8]) -> Result<Model, Error> {
    Model::load(&[File { name: "shop.model", bytes: text.as_bytes() }, File { name, bytes }], &LoadOptions::default())
}

const CATALOGUE: &str = r#"product { Part part; num.## total }
    enumeration Part from "parts.csv" { attribute num.## /EUR price }
    behavior { imply total = part.price }"#;

/// Each option with its price.
fn prices(model: &Model) -> String {
    let mut product = model.configure();
    let options = available(&mut product, "part");
    let priced = options.split(' ').map(|option| {
        assert!(product.set("part", option).unwrap().ok);
        format!("{option}={}", value(&mut product, "total"))
    });
    priced.collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn refusal(result: Result<Model, Error>) -> String {
    let first = result.err().expect("an error").diagnostics.remove(0);
    format!("{}:{} {}", first.file, first.line, first.message)
}

#[test]
fn a_catalogue_reads_the_same_however_it_is_saved() {
    let texts = [
        "article,price\n0042,1234.50\nAB-12/3,7\n",
        "\u{feff}article,price\r\n0042,1234.50\r\nAB-12/3,7",
        "Article;PRICE (EUR)\n0042;1.234,50 €\nAB-12/3;7,00 €\n",
        "article,price\n\"0042\",\"$1,234.50\"\n\"AB-12/3\",$7.00\n",
        "sep=|\narticle|price\n0042|1234.5\nAB-12/3|7\n",
        "article\tnote\t Price \n0042\t\"two\nlines\"\t1234,5\nAB-12/3\t\t7\n",
        "Price list;;;\n;;;\narticle;price;;\n0042;1 234,50;;\n;;;\nAB-12/3;7;;\n;;;\n",
    ];
    let wide = [0xfeff].into_iter().chain(texts[2].encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let windows = b"article;price\n0042;1234,50 \x80\nAB-12/3;7 \x80\n".to_vec();
    for bytes in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain([wide, windows]) {
        let model = load(CATALOGUE, "parts.csv", &bytes).unwrap_or_else(|error| panic!("{error:?}"));
        assert_eq!(prices(&model), "0042=1234.5 AB-12/3=7", "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_doubtful_cell_is_named() {
    for (rows, place) in [
        ("A;1.234\nB;7", "parts.csv:2 cell B2"),
        ("A;5\nB;", "parts.csv:3 cell B3"),
        ("A;5\nA;6", "parts.csv:3 cell A3"),
        ("A;5\nB;on request", "parts.csv:3 cell B3"),
        ("A;5,25\nB;6.25", "parts.csv:3 cell B3"),
        ("A;#N/A", "parts.csv:2 cell B2"),
    ] {
        let message = refusal(load(CATALOGUE, "parts.csv", format!("article;price\n{rows}\n").as_bytes()));
        assert!(message.starts_with(place), "{message}");
    }
}

#[test]
fn a_name_stays_below_the_folder_of_the_model() {
    for name in ["../parts.csv", "/parts.csv", "a/../../parts.csv", "C:/parts.csv"] {
        let text = CATALOGUE.replace("parts.csv", name);
        assert_eq!(Model::missing_data_files(&[File { name: "shop.model", bytes: text.as_bytes() }]), []);
        assert!(refusal(load(&text, name, b"article,price\nA,1\n")).starts_with("shop.model:2"));
    }
}

#[test]
fn a_table_has_wildcards_alternatives_comparisons_and_ranges() {
    let text = r#"product { Size size; num 1-9 legs } enumeration Size { S M L } behavior { combinations (size, legs) from "fits.csv" }"#;
    for table in ["size,legs\nS|M,2..4\nL,>= 8\n*,1\n", "Legs by size;\n\nSize;Legs\r\n\"S | M\";2..4\r\nL;>=8\r\n*;1"]
    {
        let mut product = load(text, "fits.csv", table.as_bytes()).unwrap().configure();
        assert_eq!(product.count().unwrap(), 11u32.into());
        assert_eq!(product.set("legs", 5).unwrap().status, Some(coomkit::Status::Impossible));
    }
    assert!(refusal(load(text, "fits.csv", b"size,legs\nXL,1\n")).starts_with("fits.csv:2 cell A2"));
}

#[test]
fn a_grid_reads_up_to_and_including_its_headings() {
    let text = r#"product { num 1-300 height; num 1-300 width; num.## price } behavior { imply price = grid("grid.csv", height, width) }"#;
    for grid in [",100,200\n50,10.50,20\n150,30,\n", "Blinds;;\nh \\ w;100;200\n50;10,50 €;20,00 €\n150;30,00 €;-\n"]
    {
        let model = load(text, "grid.csv", grid.as_bytes()).unwrap();
        assert_eq!(model.configure().count().unwrap(), (50u32 * 200 + 100 * 100).into());
        for (height, width, price) in [(50, 100, "10.5"), (50, 101, "20"), (51, 1, "30")] {
            let mut blind = model.configure();
            assert!(blind.set("height", height).unwrap().ok && blind.set("width", width).unwrap().ok);
            assert_eq!(value(&mut blind, "price"), price);
        }
    }
    assert!(refusal(load(text, "grid.csv", b",200,100\n50,1,2\n")).starts_with("grid.csv:1 cell C1"));
}

#[test]
fn a_file_past_the_limit_is_refused() {
    assert!(refusal(load(CATALOGUE, "parts.csv", &vec![b'a'; (32 << 20) + 1])).contains("more than 32 MB"));
}

#[cfg(feature = "formats")]
mod workbooks {
    use super::{CATALOGUE, load, prices, refusal};

    /// The same sheets, as each program writes them.
    const WORKBOOKS: [&[u8]; 2] =
        [include_bytes!("workbooks/libreoffice.xlsx"), include_bytes!("workbooks/openpyxl.xlsx")];

    fn sheet(name: &str) -> String {
        CATALOGUE.replace(r#""parts.csv""#, &format!(r#""parts.xlsx" sheet "{name}""#))
    }

    #[test]
    fn a_catalogue_a_table_and_a_grid_read_as_their_csv_files_do() {
        let rules = r#"product { Size size; num 1-9 legs; num 1-300 height; num 1-300 width; num.## price } enumeration Size { S M L }
            behavior { combinations (size, legs) from "parts.xlsx" sheet "Fits"
                       imply price = grid("parts.xlsx" sheet "Grid", height, width) }"#;
        for bytes in WORKBOOKS {
            assert_eq!(prices(&load(&sheet("Parts"), "parts.xlsx", bytes).unwrap()), "0042=1234.5 AB-12/3=7 R&D=0.3");
            assert_eq!(load(rules, "parts.xlsx", bytes).unwrap().configure().count().unwrap(), 220_000u32.into());
            assert!(
                refusal(load(&sheet("Dates"), "parts.xlsx", bytes))
                    .contains("cell B2 of the sheet `Dates`: the spreadsheet has made a date")
            );
            assert!(refusal(load(&sheet("Missing"), "parts.xlsx", bytes)).contains("no sheet `Missing`"));
        }
    }

    #[test]
    fn a_formula_counts_as_its_stored_result() {
        assert_eq!(prices(&load(&sheet("Formulas"), "parts.xlsx", WORKBOOKS[0]).unwrap()), "A=42");
        assert!(refusal(load(&sheet("Formulas"), "parts.xlsx", WORKBOOKS[1])).contains("no stored result"));
    }

    #[test]
    fn a_workbook_that_unpacks_past_the_limit_is_refused() {
        let mut bytes = WORKBOOKS[1].to_vec();
        for entry in Vec::from_iter((0..bytes.len()).filter(|&at| bytes[at..].starts_with(b"PK\x01\x02"))) {
            bytes[entry + 27] = 0x7f;
        }
        assert!(refusal(load(&sheet("Parts"), "parts.xlsx", &bytes)).contains("more than 100 MB"));
    }

    #[test]
    fn a_damaged_workbook_gives_an_error_or_the_same_prices() {
        for at in (0..WORKBOOKS[1].len()).step_by(7) {
            let mut bytes = WORKBOOKS[1].to_vec();
            bytes[at] ^= 0xa5;
            for damaged in [&bytes[..], &bytes[..at]] {
                if let Ok(model) = load(&sheet("Parts"), "parts.xlsx", damaged) {
                    assert_eq!(prices(&model), "0042=1234.5 AB-12/3=7 R&D=0.3", "byte {at}");
                }
            }
        }
    }
}
