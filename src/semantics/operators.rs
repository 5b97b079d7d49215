//! What each operator gives.

use std::borrow::Cow;
use std::sync::OnceLock;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::dialect::Logic;
use super::halt::Cause;
use crate::syntax::term::{BinaryOp, UnaryOp};
use crate::syntax::value::Value;

/// The operator on machine integers, with 1 and 0 for truth. `None` leaves the case to [`Operators::binary`].
#[inline(always)]
pub fn on_small(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => left.checked_add(right),
        BinaryOp::Subtract => left.checked_sub(right),
        BinaryOp::Multiply => left.checked_mul(right),
        BinaryOp::Divide => left.checked_div(right),
        BinaryOp::Remainder => left.checked_rem(right),
        BinaryOp::Equal => Some((left == right).into()),
        BinaryOp::NotEqual => Some((left != right).into()),
        BinaryOp::Less => Some((left < right).into()),
        BinaryOp::LessOrEqual => Some((left <= right).into()),
        BinaryOp::Greater => Some((left > right).into()),
        BinaryOp::GreaterOrEqual => Some((left >= right).into()),
        BinaryOp::And => Some((left != 0 && right != 0).into()),
        BinaryOp::Or => Some((left != 0 || right != 0).into()),
    }
}

/// Roughly how many plain steps take as long as this operation.
pub fn effort(op: BinaryOp, left: &Value, right: &Value) -> u64 {
    let (left, right) = (words(left) as u64, words(right) as u64);
    match op {
        BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Remainder => (left + 1) * (right + 1) / 2,
        _ => (left + right) / 4,
    }
}

/// The 64-bit words that a value keeps on the heap.
pub fn words(value: &Value) -> usize {
    if let Value::Big(big) = value { big.bit_len() / 64 + 1 } else { 0 }
}

#[derive(Debug)]
pub struct Operators {
    logic: Logic,
    max_digits: u64,
    /// 10 to the power `max_digits`, computed only if a number comes close.
    first_too_long: OnceLock<UBig>,
}

impl Operators {
    pub fn new(logic: Logic, max_digits: u64) -> Self {
        Self { logic, max_digits, first_too_long: OnceLock::new() }
    }

    pub fn admits_every_small(&self) -> bool {
        self.max_digits == 0 || self.max_digits > u64::from(i64::MAX.ilog10())
    }

    /// Passes the value on, unless it is an integer with too many digits.
    #[inline]
    pub fn admit(&self, value: Value) -> Result<Value, Cause> {
        let is_surely_short = matches!(value, Value::Small(_)) && self.admits_every_small();
        if is_surely_short || !self.is_too_long(&value) { Ok(value) } else { Err(Cause::TooManyDigits) }
    }

    fn is_too_long(&self, value: &Value) -> bool {
        match value {
            _ if self.max_digits == 0 => false,
            Value::Small(small) => {
                !self.admits_every_small()
                    && u64::from(small.unsigned_abs().max(1).ilog10()) >= self.max_digits
            }
            // A digit takes over 3.32 bits, so most numbers need no closer look.
            Value::Big(big) if (big.bit_len() as f64 + 1.0) < self.max_digits as f64 * 3.32 => false,
            Value::Big(big) => {
                let bound =
                    self.first_too_long.get_or_init(|| UBig::from(10u8).pow(self.max_digits as usize));
                big.as_ref().unsigned_abs() >= *bound
            }
            _ => false,
        }
    }

    pub fn holds(&self, value: &Value) -> Result<bool, Cause> {
        match (self.logic, value) {
            (Logic::Undefined, _) => Ok(*value != Value::Und),
            (Logic::Numeric, _) => Ok(*value != Value::Small(0)),
            (Logic::Sorted, Value::Truth(truth)) => Ok(*truth),
            (Logic::Sorted, _) => Err(Cause::WrongSort(value.clone())),
        }
    }

    pub fn truth(&self, truth: bool) -> Value {
        match self.logic {
            Logic::Numeric => Value::Small(truth.into()),
            Logic::Undefined if !truth => Value::Und,
            _ => Value::Truth(truth),
        }
    }

    /// Whether `left` alone settles `∧` or `∨`.
    pub fn decides(op: BinaryOp, left: &Value) -> bool {
        matches!((op, left), (BinaryOp::And, Value::Truth(false)) | (BinaryOp::Or, Value::Truth(true)))
    }

    pub fn unary(&self, op: UnaryOp, operand: &Value) -> Result<Value, Cause> {
        match op {
            UnaryOp::Negate => self.binary(BinaryOp::Subtract, &Value::Small(0), operand),
            UnaryOp::Not => Ok(self.truth(!self.holds(operand)?)),
        }
    }

    pub fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Cause> {
        match op {
            BinaryOp::And => Ok(self.truth(self.holds(left)? & self.holds(right)?)),
            BinaryOp::Or => Ok(self.truth(self.holds(left)? | self.holds(right)?)),
            BinaryOp::Equal | BinaryOp::NotEqual if self.logic == Logic::Undefined => {
                Ok(self.truth((left == right) == (op == BinaryOp::Equal)))
            }
            _ => match self.on_integers(op, left, right) {
                Ok(value) => self.admit(value),
                Err(_) if self.logic == Logic::Undefined => Ok(Value::Und),
                Err(cause) => Err(cause),
            },
        }
    }

    fn on_integers(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Cause> {
        if let (Value::Small(left), Value::Small(right)) = (left, right)
            && let Some(result) = on_small(op, *left, *right)
        {
            return Ok(if op.is_arithmetic() { Value::Small(result) } else { self.truth(result != 0) });
        }
        let (left, right) = (integer(left)?, integer(right)?);
        let (left, right) = (left.as_ref(), right.as_ref());
        Ok(match op {
            BinaryOp::Divide | BinaryOp::Remainder if right.is_zero() => return Err(Cause::DivisionByZero),
            BinaryOp::Add => (left + right).into(),
            BinaryOp::Subtract => (left - right).into(),
            BinaryOp::Multiply => (left * right).into(),
            BinaryOp::Divide => (left / right).into(),
            BinaryOp::Remainder => (left % right).into(),
            comparison => self.truth(on_small(comparison, left.cmp(right) as i64, 0) == Some(1)),
        })
    }
}

fn integer(value: &Value) -> Result<Cow<'_, IBig>, Cause> {
    match value {
        Value::Small(small) => Ok(Cow::Owned(IBig::from(*small))),
        Value::Big(big) => Ok(Cow::Borrowed(big)),
        other => Err(Cause::WrongSort(other.clone())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digit_limit_is_exact() {
        for digits in [1, 3, 18, 19, 20, 500] {
            let operators = Operators::new(Logic::Sorted, digits as u64);
            for sign in ["", "-"] {
                let longest = Value::from_numeral(&format!("{sign}{}", "9".repeat(digits))).unwrap();
                let too_long = Value::from_numeral(&format!("{sign}1{}", "0".repeat(digits))).unwrap();
                assert!(operators.admit(longest).is_ok(), "{digits}");
                assert_eq!(operators.admit(too_long), Err(Cause::TooManyDigits), "{digits}");
            }
        }
    }
}
