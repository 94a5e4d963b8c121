//! Writes workbooks, down to details that no library for it would let a test choose.

use std::io::{Cursor, Write};

use zip::{ZipWriter, write::SimpleFileOptions};

const SCHEMA: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

#[derive(Default)]
pub struct Workbook {
    pub counts_from_1904: bool,
    pub sheets: Vec<Sheet>,
}

#[derive(Default)]
pub struct Sheet {
    pub is_hidden: bool,
    /// Cells are separated by `|`. One is text, unless it starts with `n:` (a number), `d:` (a number shown as a date),
    /// `z:` (a number shown with five digits), `b:` (a boolean), `e:` (an error) or `f:` (a formula with no result).
    pub rows: &'static [&'static str],
    pub merged: &'static [&'static str],
}

pub fn of(rows: &'static [&'static str]) -> Vec<u8> {
    Workbook { sheets: vec![Sheet { rows, ..Sheet::default() }], ..Workbook::default() }.save()
}

impl Workbook {
    pub fn save(&self) -> Vec<u8> {
        let (mut sheets, mut links, mut parts) = (String::new(), String::new(), Vec::new());
        for (n, sheet) in (1..).zip(&self.sheets) {
            let state = if sheet.is_hidden { "hidden" } else { "visible" };
            sheets += &format!(r#"<sheet name="Sheet{n}" sheetId="{n}" state="{state}" r:id="r{n}"/>"#);
            links += &format!(r#"<Relationship Id="r{n}" Type="{SCHEMA}/worksheet" Target="worksheets/{n}.xml"/>"#);
            parts.push((format!("xl/worksheets/{n}.xml"), sheet.xml()));
        }
        let epoch = u8::from(self.counts_from_1904);
        let workbook = format!(
            r#"<workbook xmlns:r="{SCHEMA}"><workbookPr date1904="{epoch}"/><sheets>{sheets}</sheets></workbook>"#
        );
        let root = format!(
            r#"<Relationships><Relationship Id="r" Type="{SCHEMA}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
        );
        let links = format!("<Relationships>{links}</Relationships>");
        let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#;
        let mut files = vec![
            ("_rels/.rels", &*root),
            ("xl/workbook.xml", &workbook),
            ("xl/_rels/workbook.xml.rels", &links),
            ("xl/styles.xml", styles),
        ];
        files.extend(parts.iter().map(|(name, xml)| (&**name, &**xml)));
        zipped(&files)
    }
}

impl Sheet {
    fn xml(&self) -> String {
        let mut xml = String::from("<worksheet><sheetData>");
        for (number, row) in (1..).zip(self.rows) {
            xml += &format!(r#"<row r="{number}">"#);
            for (letter, cell) in ('A'..).zip(row.split('|')).filter(|(_, cell)| !cell.is_empty()) {
                let rest = match cell.split_once(':') {
                    Some(("n", value)) => format!("><v>{value}</v>"),
                    Some(("d", value)) => format!(r#"s="1"><v>{value}</v>"#),
                    Some(("z", value)) => format!(r#"s="2"><v>{value}</v>"#),
                    Some((kind @ ("b" | "e"), value)) => format!(r#"t="{kind}"><v>{value}</v>"#),
                    Some(("f", formula)) => format!("><f>{formula}</f><v/>"),
                    _ => format!(r#"t="inlineStr"><is><t>{cell}</t></is>"#),
                };
                xml += &format!(r#"<c r="{letter}{number}" {rest}</c>"#);
            }
            xml += "</row>";
        }
        let merged: String = self.merged.iter().map(|range| format!(r#"<mergeCell ref="{range}"/>"#)).collect();
        format!("{xml}</sheetData><mergeCells>{merged}</mergeCells></worksheet>")
    }
}

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
