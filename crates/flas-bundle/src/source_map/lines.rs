//! Converts between offsets and the lines and UTF-16 columns that source maps count.

/// Each conversion is a binary search, as one line may hold a whole table of data.
pub(super) struct Lines {
    starts: Vec<Place>,
    /// The start of the text, and the end of each character that is not ASCII. From one of these
    /// to the next such character, a byte is a unit.
    marks: Vec<Place>,
    length: usize,
}

/// How far it is from the start of the text.
#[derive(Clone, Copy, Default)]
struct Place {
    bytes: usize,
    units: usize,
}

impl Lines {
    pub(super) fn new(text: &str) -> Self {
        let mut place = Place::default();
        let mut lines = Self { starts: vec![place], marks: vec![place], length: text.len() };
        for character in text.chars() {
            place.bytes += character.len_utf8();
            place.units += character.len_utf16();
            if !character.is_ascii() {
                lines.marks.push(place);
            }
            if matches!(character, '\n' | '\u{2028}' | '\u{2029}') {
                lines.starts.push(place);
            }
        }
        lines
    }

    pub(super) fn offset(&self, line: u32, column: u32) -> usize {
        let Some(start) = self.starts.get(line as usize) else { return self.length };
        let units = start.units + column as usize;
        let mark = self.marks[self.marks.partition_point(|mark| mark.units <= units) - 1];
        mark.bytes + (units - mark.units)
    }

    pub(super) fn position(&self, offset: usize) -> (u32, u32) {
        let line = self.starts.partition_point(|start| start.bytes <= offset) - 1;
        let mark = self.marks[self.marks.partition_point(|mark| mark.bytes <= offset) - 1];
        let units = mark.units + (offset - mark.bytes);
        (line as u32, (units - self.starts[line].units) as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn columns_count_utf16_units() {
        let text = "a é b\n😀 c\u{2028}d";
        let lines = Lines::new(text);
        for (letter, line, column) in [('a', 0, 0), ('b', 0, 4), ('c', 1, 3), ('d', 2, 0)] {
            let offset = text.find(letter).unwrap();
            assert_eq!(lines.position(offset), (line, column));
            assert_eq!(lines.offset(line, column), offset);
        }
    }
}
