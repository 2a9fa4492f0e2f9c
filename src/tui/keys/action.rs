//! The one table of what a key can do.

use serde::Deserialize;

use crate::engine::interpreter;
use crate::engine::settings::Dialect;

/// Declares each action with its label for hints and its line of help.
macro_rules! actions {
    ($($name:ident $label:literal $help:literal,)+) => {
        #[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
        pub enum Action {
            /// Enters Walc code.
            Run(String),
            /// The same, with a label and then the code.
            Named(String, String),
            $($name),+
        }

        impl Action {
            /// A word or two, for hints.
            pub fn label(&self) -> String {
                match self {
                    Self::Run(code) => code.to_lowercase(),
                    Self::Named(label, _) => label.clone(),
                    $(Self::$name => $label.to_owned()),+
                }
            }

            pub fn help(&self) -> String {
                match self {
                    Self::Run(code) => explain(code, code),
                    Self::Named(label, code) => explain(code, label),
                    $(Self::$name => $help.to_owned()),+
                }
            }
        }
    };
}

actions! {
    Nothing "" "nothing: this takes a default key away",
    Help "help" "the help: a tour, the keys and every word; type to search it",
    SwitchMode "mode" "switch between line mode and key mode",
    Bits "bits" "open or close the bit pane",
    Stepper "step" "step through the input line",
    Chart "chart" "open or close the latest chart",
    Solver "solver" "open or close the equation solver",
    Sheet "sheet" "open a sheet: a text file with each line's answer beside it; or leave it",
    Export "export" "write the sheet as a report: HTML, Markdown, LaTeX or plain text",
    Find "find" "find text in the sheet, or its next match",
    Cut "cut" "cut the selection, or else the line",
    Paste "paste" "paste what was cut or copied in the sheet",
    SelectAll "select all" "select the whole sheet",
    Formula "formula" "run the line in its other reading, as a formula or as RPN; in key mode or on an empty line, open one formula",
    TakeSuggestion "take the suggestion" "put the spelling that an error or a warning shows in the input",
    Palette "palette" "find a word by name or meaning, and see what it would give",
    Undo "undo" "undo",
    Redo "redo" "redo",
    EditLine "edit" "with an empty input, edit the last line; the later lines run again as you type",
    InsertLine "insert line" "while editing, or in the history: insert a line above this one",
    DeleteLine "delete line" "while editing, or in the history: delete this line",
    Recalculate "recalculate" "put a variable's new value in its earlier line, so that what was computed from it follows",
    Save "save" "save the session now",
    Open "open" "pick a saved session",
    Interrupt "stop" "stop the running line, else clear the input",
    Suspend "suspend" "go back to the shell, where `fg` resumes walc",
    Quit "quit" "quit",
    QuitIfEmpty "quit" "quit, if the input is empty",
    NextPane "panes" "go to the next pane",
    Enter "run" "run what is typed; on an empty input, duplicate the top",
    NewRow "new row" "start a new row without running the line",
    SwitchPaste "paste" "take the table that was just pasted as plain text, or as lists again",
    Complete "complete" "complete a word, name, unit, command or path; on an empty line, go to key mode",
    Older "older" "recall an older line",
    Newer "newer" "recall a newer line",
    Search "search" "search the lines of the history",
    Cancel "cancel" "clear what is typed",
    Push "push" "push the pending number",
    Erase "erase" "erase the last key typed; with nothing pending, drop the top",
    Negate "negate" "negate the pending number, else the top",
    Store "store" "store the top; asks for a register or a name",
    Recall "recall" "recall; asks for a register or a name",
    Text "string" "start a string, and end it",
    Record "record" "start recording keys as a block",
    EndRecord "end" "end the recording, and push the block",
    Repeat "repeat" "repeat the previous key, or the block just recorded, until it fails",
    Bind "bind" "bind the block on top to the next key",
    Prime "more" "give the next key its primed meaning",
    Copy "copy" "copy the value to the clipboard",
    CopyLatex "copy LaTeX" "copy the value as LaTeX; outside a pane, the top one",
    Up "up" "move up",
    Down "down" "move down",
    Left "left" "move left",
    Right "right" "move right",
    PageUp "page up" "move up a page",
    PageDown "page down" "move down a page",
    First "first" "go to the start",
    Last "last" "go to the end",
    Choose "choose" "choose: in the deque, inspect; in another pane, recall",
    Insert "insert" "put the word in the input without running it; in the help, the next topic",
    Close "close" "go back to the input",
    Inspect "inspect" "show it in full",
    Fetch "recall" "push a copy of the value, or put the line in the input",
    Edit "edit" "edit the value, or the line of the history",
    MoveUp "move up" "move the value up a row of the deque",
    MoveDown "move down" "move the value down a row of the deque",
    Delete "delete" "drop the value, delete the variable or the line, or zero the register",
    GoBack "go back" "in the history, go back to the state after this line; in the deque, edit the line that made the value",
    Label "label" "put a label on the value",
    Flip "flip" "flip the bit",
    WordSize "word size" "go to the next word size",
    Floats "floats" "show an integer as IEEE 754 floats, or as a word again",
    StepOver "next" "run the next word whole",
    StepInto "into" "step into the block that the next word runs",
    StepOut "out" "run to the end of this block",
    StepBack "back" "step backwards",
    ZoomIn "zoom in" "zoom in",
    ZoomOut "zoom out" "zoom out",
    Fit "fit" "go back to the first view",
}

impl Action {
    /// The code that it enters, if that is all it does.
    pub fn code(&self) -> Option<&str> {
        match self {
            Self::Run(code) | Self::Named(_, code) => Some(code),
            _ => None,
        }
    }
}

/// The help of the word that the code is, if it is one.
fn explain(code: &str, otherwise: &str) -> String {
    interpreter::find(Dialect::Walc, code).map_or(otherwise, |doc| doc.help).to_owned()
}
