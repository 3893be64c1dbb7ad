//! Text of any size, of which only the rows in view are drawn.

use std::{num::NonZeroU32, ops::Range, sync::Arc};

use leptos::{html::Div, prelude::*};
use speclens_openapi::{Lines, highlight::Language};
use wasm_bindgen::JsValue;
use web_sys::Element;

use super::fill_with_code;

/// The height of `.sl-source-row`.
const ROW_HEIGHT: f64 = 20.0;
/// A longer line, such as a minified file's only one, continues on further rows.
const MAX_ROW_BYTES: usize = 400;
/// Up to here every row is drawn, so that find-in-page and select-all work.
const MAX_ROWS_DRAWN_WHOLE: usize = 2000;
const SPARE_ROWS: usize = 40;
/// Firefox ignores heights above about 17 million pixels. Past this one, a pixel scrolled stands for more.
const MAX_HEIGHT: f64 = 8_000_000.0;

/// It fills the height that its parent gives it.
#[component]
pub fn SourceView(
    text: Arc<dyn AsRef<str> + Send + Sync>,
    language: Language,
    /// What a screen reader calls the view.
    label: &'static str,
    /// A byte whose row is marked and scrolled to.
    #[prop(default = None)]
    marked: Option<usize>,
    /// Whether it takes the focus when it appears.
    #[prop(optional)]
    focus: bool,
) -> impl IntoView {
    let rows = Arc::new(Rows::new(text, language, marked));
    let (scroller, sheet) = (NodeRef::<Div>::new(), NodeRef::<Div>::new());
    let height = rows.height();
    let marked_row = rows.marked;
    let count = rows.starts.len();
    let drawn = StoredValue::new(0..0);
    let draw = move || {
        let (Some(scroller), Some(sheet)) = (scroller.get_untracked(), sheet.get_untracked()) else { return };
        let (range, top) = rows.window(f64::from(scroller.scroll_top()), f64::from(scroller.client_height()));
        let _ = web_sys::HtmlElement::style(&sheet).set_property("top", &format!("{top}px"));
        if drawn.with_value(|drawn| *drawn != range) {
            drawn.set_value(range.clone());
            let _ = rows.draw(&sheet, range);
        }
    };
    let first_draw = draw.clone();
    scroller.on_load(move |scroller| {
        let top = marked_row
            .map_or(0.0, |row| row as f64 / count as f64 * height - f64::from(scroller.client_height()) / 3.0);
        scroller.set_scroll_top(top as i32);
        if focus {
            let _ = scroller.focus();
        }
        first_draw();
    });
    view! {
        <div class="sl-source" role="group" aria-label=label tabindex="0" node_ref=scroller on:scroll=move |_| draw()>
            <div class="sl-source-extent" style:height=format!("{height}px")>
                <div class="sl-source-sheet" node_ref=sheet />
            </div>
        </div>
    }
}

struct Rows {
    text: Arc<dyn AsRef<str> + Send + Sync>,
    language: Language,
    starts: Vec<RowStart>,
    marked: Option<usize>,
}

/// Kept small, since a text may have millions of rows.
#[derive(Clone, Copy)]
struct RowStart {
    byte: u32,
    /// `None` if the row continues a line.
    line_number: Option<NonZeroU32>,
}

impl Rows {
    fn new(text: Arc<dyn AsRef<str> + Send + Sync>, language: Language, marked: Option<usize>) -> Rows {
        let source = (*text).as_ref();
        let lines = Lines::new(source);
        let mut starts = Vec::with_capacity(lines.count());
        for number in 1..=lines.count() {
            let mut start = lines.start(number);
            let end = start + lines.line(number).len();
            starts.push(RowStart { byte: start as u32, line_number: NonZeroU32::new(number as u32) });
            while end - start > MAX_ROW_BYTES {
                start = source.floor_char_boundary(start + MAX_ROW_BYTES);
                starts.push(RowStart { byte: start as u32, line_number: None });
            }
        }
        let marked = marked.map(|byte| starts.partition_point(|row| row.byte as usize <= byte).saturating_sub(1));
        Rows { text, language, starts, marked }
    }

    fn height(&self) -> f64 {
        (self.starts.len() as f64 * ROW_HEIGHT).min(MAX_HEIGHT)
    }

    /// The rows to draw, and how far from the top the first of them goes.
    fn window(&self, scroll_top: f64, visible_height: f64) -> (Range<usize>, f64) {
        let count = self.starts.len();
        if count <= MAX_ROWS_DRAWN_WHOLE {
            return (0..count, 0.0);
        }
        let scale = (count as f64 * ROW_HEIGHT - visible_height) / (self.height() - visible_height).max(1.0);
        let first_visible = scroll_top * scale / ROW_HEIGHT;
        let first = (first_visible as usize / SPARE_ROWS).saturating_sub(1) * SPARE_ROWS;
        let end = first + (visible_height / ROW_HEIGHT) as usize + 3 * SPARE_ROWS;
        (first..end.min(count), scroll_top - (first_visible - first as f64) * ROW_HEIGHT)
    }

    fn draw(&self, sheet: &Element, range: Range<usize>) -> Result<(), JsValue> {
        let source = (*self.text).as_ref();
        sheet.set_text_content(None);
        for (index, &RowStart { byte: start, line_number }) in
            self.starts.iter().enumerate().take(range.end).skip(range.start)
        {
            let end = self.starts.get(index + 1).map_or(source.len(), |next| next.byte as usize);
            let text = source.get(start as usize..end).unwrap_or_default().trim_end_matches(['\r', '\n']);
            let row = document().create_element("div")?;
            row.set_class_name(if self.marked == Some(index) { "sl-source-row sl-marked" } else { "sl-source-row" });
            if let Some(number) = line_number {
                row.set_attribute("data-line", &number.to_string())?;
            }
            // A continued row may start inside a string, where colours would be wrong.
            fill_with_code(&row, text, if line_number.is_some() { self.language } else { Language::Plain })?;
            sheet.append_child(&row)?;
        }
        Ok(())
    }
}
