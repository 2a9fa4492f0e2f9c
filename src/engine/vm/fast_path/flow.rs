//! The handlers that jump and loop.
//!
//! A counter's slots hold nothing but integers, so they are overwritten without being dropped.

use super::executor::{handler, overwrite};
use super::operand::{integer, plain_condition};
use crate::engine::value::Value;

handler! {
    pub fn stop(cursor) {
        cursor.stop()
    }
}

handler! {
    pub fn pass(cursor) {
        cursor.pass()
    }
}

handler! {
    pub fn jump(cursor) {
        cursor.jump()
    }
}

handler! {
    pub fn unless(mut cursor) {
        match cursor.peek(1).and_then(plain_condition).filter(|_| cursor.forget(1).is_some()) {
            Some(true) => cursor.next(),
            Some(false) => cursor.jump(),
            None => cursor.stop(),
        }
    }
}

handler! {
    pub fn start_times(mut cursor) {
        let Some(count @ 0..) = cursor.peek(1).and_then(integer) else {
            return cursor.stop();
        };
        cursor.forget(1);
        let [counter] = cursor.own_locals();
        overwrite(counter, Value::int(count));
        if count > 0 { cursor.pass() } else { cursor.jump() }
    }
}

handler! {
    pub fn repeat(mut cursor) {
        let [counter] = cursor.own_locals();
        let Some(remaining @ 2..) = integer(counter) else {
            return cursor.next();
        };
        overwrite(counter, Value::int(remaining - 1));
        cursor.jump()
    }
}

handler! {
    pub fn start_for(mut cursor) {
        let bound = |place| cursor.peek(place).and_then(integer);
        let (Some(first), Some(last)) = (bound(2), bound(1)) else {
            return cursor.stop();
        };
        if first > last {
            cursor.forget(2);
            return cursor.jump();
        }
        let [counter, end] = cursor.own_locals();
        overwrite(counter, Value::int(first));
        overwrite(end, Value::int(last));
        cursor.forget(1);
        cursor.next()
    }
}

handler! {
    pub fn advance(mut cursor) {
        let has_room = cursor.has_room();
        let [counter, end] = cursor.own_locals();
        match (integer(counter), integer(end)) {
            (Some(current), Some(last)) if current >= last => cursor.next(),
            (Some(current), Some(_)) if has_room => {
                overwrite(counter, Value::int(current + 1));
                cursor.replace(0, Value::int(current + 1));
                cursor.jump()
            }
            _ => cursor.stop(),
        }
    }
}
