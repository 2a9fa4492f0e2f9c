//! The bit pane, the chart and the stepper.

use super::{Action, App, Focus, Mode, Stepper, Tool};
use crate::calculator::{Point, Stop, Stride};

use crate::tui::bits::Bits;
use crate::tui::job::Job;
use crate::tui::keymode::on_top;
use crate::tui::preview::Change;
use crate::tui::tokens;

impl App {
    pub(super) fn toggle_bits(&mut self) {
        self.show_tool((!matches!(self.tool, Some(Tool::Bits(_)))).then_some(Tool::Bits(0)));
    }

    pub(super) fn toggle_chart(&mut self) {
        match self.plotter {
            Some(_) => {
                self.show_tool((!matches!(self.tool, Some(Tool::Chart))).then_some(Tool::Chart))
            }
            None => self.say("there is no chart yet; try `\\SIN 0 10 PLOT`"),
        }
    }

    pub(super) fn show_tool(&mut self, tool: Option<Tool>) {
        self.go_to_input();
        if tool.is_some() {
            self.focus = Focus::Tool;
        }
        self.tool = tool;
    }

    pub(super) fn act_in_tool(&mut self, action: &Action) -> bool {
        if let (Some(Tool::Chart), Some(plotter)) = (&self.tool, &mut self.plotter) {
            return plotter.act(action, &self.workers);
        }
        let size = u32::from(self.calculator.state().settings.word);
        let Some(Tool::Bits(selected)) = &mut self.tool else {
            return false;
        };
        let bit = *selected % size;
        match action {
            Action::Left => *selected = (bit + 1) % size,
            Action::Right => *selected = (bit + size - 1) % size,
            Action::Up => *selected = (bit + Bits::ROW) % size,
            Action::Down => *selected = (bit + size * Bits::ROW - Bits::ROW) % size,
            Action::Flip => self.flip(bit),
            Action::WordSize => self.start(Job::Command(format!(
                ":set word {}",
                if size == 128 { 8 } else { 2 * size }
            ))),
            _ => return false,
        }
        true
    }

    pub(super) fn flip(&mut self, bit: u32) {
        self.show_tool(Some(Tool::Bits(bit)));
        let (state, mask) = (self.calculator.state(), format!("0x{:X}", 1_u128 << bit));
        let code = match state.deque.get(0).map(|top| Bits::of(top, state.settings.word)) {
            None => mask,
            Some(None) => return self.complain("the top value is not an integer"),
            // Its sign bit stands for all those above the word.
            Some(Some(bits)) if bits.is_negative && bits.fits && bit + 1 == bits.size => {
                on_top(&format!("{mask} XOR WRAP"), state)
            }
            Some(Some(_)) => on_top(&format!("{mask} XOR"), state),
        };
        self.run_code(code);
    }

    pub(super) fn open_stepper(&mut self) {
        let text = self.line.editor.text();
        if self.mode == Mode::Keys || self.line.editor.is_blank() || self.line.editing.is_some() {
            self.say("the stepper walks through the input line, so type or recall one first");
        } else if text.lines().any(|row| tokens::is_command(row, self.dialect())) {
            self.say("a command has no steps");
        } else {
            self.start(Job::Step(text.to_owned(), Point::new(), Stride::Start));
        }
    }

    pub(super) fn act_in_stepper(&mut self, action: &Action) -> bool {
        let Some(stepper) = &self.stepper else {
            return false;
        };
        let stride = match action {
            Action::StepOver => Stride::Over,
            Action::StepInto => Stride::Into,
            Action::StepOut => Stride::Out,
            Action::StepBack => Stride::Back,
            Action::First => Stride::Start,
            Action::Last => Stride::End,
            Action::Enter | Action::Stepper => {
                self.go_to_input();
                if *action == Action::Enter {
                    self.enter_line();
                }
                return true;
            }
            _ => return false,
        };
        if self.running.is_none() {
            self.start(Job::Step(stepper.code.clone(), stepper.point.clone(), stride));
        }
        true
    }

    pub(super) fn show_stop(&mut self, code: String, stop: Stop, stride: Stride, printed: String) {
        let Stop { point, trail, snapshot, in_list, failure } = stop;
        let previous = self.stepper.take();
        // The stepper may have been left, or the line edited, while a slow step ran.
        if code != self.line.editor.text() || (previous.is_none() && stride != Stride::Start) {
            return;
        }
        let went_on = |previous: &Stepper| point > previous.point && previous.in_list == in_list;
        let before = previous
            .filter(went_on)
            .map_or_else(|| snapshot.state.clone(), |previous| previous.change.after.state);
        self.go_to_input();
        let change = Change::new(before, snapshot);
        self.stepper = Some(Stepper { code, trail, change, in_list, printed, failure, point });
    }
}
