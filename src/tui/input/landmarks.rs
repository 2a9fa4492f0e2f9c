//! Places in a long line of Walc from which it can be cut into tokens afresh. With them a key
//! costs as much as the text around the cursor, however much has been pasted before it.

use super::tokens;
use crate::engine::source::Span;
use crate::engine::syntax::Lexer;

/// The bytes from one to the next.
const SPACING: usize = 4 << 10;
/// None is made deeper in brackets than this, since each keeps a copy of them.
const MAX_DEPTH: usize = 64;

/// The start of a token.
#[derive(Clone, Default)]
pub struct Landmark {
    pub offset: usize,
    /// What would close each bracket that is open there, the innermost last.
    pub closers: Vec<char>,
}

/// In order. They are found when they are first wanted.
#[derive(Default)]
pub struct Landmarks(Vec<Landmark>);

impl Landmarks {
    /// Forgets those that a change from one text to another may have moved.
    pub fn update(&mut self, old: &str, new: &str) {
        let chunks = old.as_bytes().chunks(SPACING).zip(new.as_bytes().chunks(SPACING));
        let unchanged = SPACING * chunks.take_while(|(old, new)| old == new).count();
        self.0.truncate(self.0.partition_point(|mark| mark.offset + SPACING <= unchanged));
    }

    /// One that lies well before the offset, so that the tokens just before that come after it.
    pub fn before(&mut self, text: &str, offset: usize) -> Landmark {
        let limit = offset.saturating_sub(SPACING);
        let Landmark { offset: mut last, mut closers } = self.0.last().cloned().unwrap_or_default();
        if last + SPACING <= limit {
            for (lexeme, span) in Lexer::within(text, Span::new(last, text.len())) {
                let start = span.range().start;
                if start >= last + SPACING && closers.len() <= MAX_DEPTH {
                    self.0.push(Landmark { offset: start, closers: closers.clone() });
                    last = start;
                }
                if start > limit {
                    break;
                }
                tokens::follow_brackets(&mut closers, lexeme);
            }
        }
        let earlier = &self.0[..self.0.partition_point(|mark| mark.offset <= limit)];
        earlier.last().cloned().unwrap_or_default()
    }

    /// Among those before the offset, the last that has no bracket open, and the one after it.
    pub fn last_stretch_outside_brackets(&self, offset: usize) -> (usize, usize) {
        let mut end = offset;
        for mark in self.0.iter().rev().filter(|mark| mark.offset < offset) {
            if mark.closers.is_empty() {
                return (mark.offset, end);
            }
            end = mark.offset;
        }
        (0, end)
    }
}

#[test]
fn the_tokens_after_a_landmark_are_those_of_the_whole_text() {
    let (mut random, mut marks, mut text) =
        (fastrand::Rng::with_seed(5), Landmarks::default(), String::new());
    let pieces = ["1.5 ", "\"a [ b\" ", "{ ", "} ", "é\n", "# it's \"\n", "[ 2 ] "];
    for round in 0..40 {
        let at = text.floor_char_boundary(if round % 2 == 0 {
            text.len()
        } else {
            random.usize(..=text.len())
        });
        let more: String = (0..400).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let old = text.clone();
        text.insert_str(at, &more);
        marks.update(&old, &text);
        let mark = marks.before(&text, text.len());
        let (mut whole, mut closers) = (Lexer::new(&text).peekable(), Vec::new());
        while let Some((lexeme, _)) = whole.next_if(|(_, span)| span.range().start < mark.offset) {
            tokens::follow_brackets(&mut closers, lexeme);
        }
        assert_eq!(closers, mark.closers);
        assert!(whole.eq(Lexer::within(&text, Span::new(mark.offset, text.len()))));
    }
    assert!(marks.0.len() > 1);
}
