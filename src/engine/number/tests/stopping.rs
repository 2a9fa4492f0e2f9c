//! Work that would take hours stops when it is asked to.

use crate::engine::error::ErrorKind;
use crate::testing::{MemoryHost, run, state_after};

#[test]
fn a_long_word_heeds_a_stop() {
    for (operands, word) in [
        ("2 521 ** 1 - 2 607 ** 1 - *", "FACTOR"),
        ("2 216091 ** 1 -", "ISPRIME"),
        ("1e30000", "NEXTPRIME"),
        ("3 1e200000 1e20000 7 +", "**%"),
        ("20000 PRECISION PI", "GAMMA STR"),
        ("0.5 2e6", "COMB"),
    ] {
        let (mut state, mut host) = (state_after(operands), MemoryHost::default());
        host.polls_left.set(Some(200));
        let error = run(word, &mut state, &mut host).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Interrupted, "{word}");
    }
}
