//! A function of one real number, as a list of steps.

use crate::engine::number::Real;

/// The place of a step in its list.
pub type Id = usize;

/// A step. Its operands come before it.
#[derive(Clone)]
pub enum Node {
    Variable,
    Constant(Real),
    Pi,
    Add(Id, Id),
    Sub(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    /// A whole exponent above zero.
    Power(Id, u32),
    /// A base that is not negative, and a constant exponent above zero.
    RealPower(Id, Id),
    Sqrt(Id),
    Abs(Id),
    Exp(Id),
    Ln(Id),
    Sin(Id),
    Cos(Id),
    Atan(Id),
}

impl Node {
    fn operands(&self) -> [Option<Id>; 2] {
        use Node::*;
        match *self {
            Variable | Constant(_) | Pi => [None, None],
            Add(a, b) | Sub(a, b) | Mul(a, b) | Div(a, b) | RealPower(a, b) => [Some(a), Some(b)],
            Power(a, _) | Sqrt(a) | Abs(a) | Exp(a) | Ln(a) | Sin(a) | Cos(a) | Atan(a) => {
                [Some(a), None]
            }
        }
    }
}

/// The last step is the function's value.
#[derive(Clone, Default)]
pub struct Expression {
    nodes: Vec<Node>,
}

impl Expression {
    pub fn push(&mut self, node: Node) -> Id {
        self.nodes.push(match node {
            // The product of an interval with itself would reach below zero.
            Node::Mul(a, b) if a == b => Node::Power(a, 2),
            node => node,
        });
        self.last()
    }

    pub fn last(&self) -> Id {
        self.nodes.len().saturating_sub(1)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The function that ends at this step. Steps that it doesn't need cost nothing.
    pub fn ending_at(&self, last: Id) -> Self {
        let mut nodes = self.nodes[..=last].to_vec();
        let mut is_needed = vec![false; last + 1];
        is_needed[last] = true;
        for id in (0..=last).rev() {
            match is_needed[id] {
                true => {
                    nodes[id].operands().into_iter().flatten().for_each(|a| is_needed[a] = true)
                }
                false => nodes[id] = Node::Constant(Real::ZERO),
            }
        }
        Self { nodes }
    }

    pub fn negated(&self) -> Self {
        let mut negated = self.clone();
        let zero = negated.push(Node::Constant(Real::ZERO));
        negated.push(Node::Sub(zero, self.last()));
        negated
    }

    /// Simpler functions, one of which is zero wherever this one is.
    pub fn factors(&self) -> Vec<Self> {
        let mut is_factor = vec![false; self.nodes.len()];
        is_factor[self.last()] = true;
        let mut factors = Vec::new();
        for (id, node) in self.nodes.iter().enumerate().rev() {
            match *node {
                _ if !is_factor[id] => {}
                Node::Constant(ref value) if !value.is_zero() => {}
                Node::Pi | Node::Exp(_) => {}
                Node::Mul(a, b) => (is_factor[a], is_factor[b]) = (true, true),
                Node::Div(a, _)
                | Node::Power(a, _)
                | Node::RealPower(a, _)
                | Node::Sqrt(a)
                | Node::Abs(a)
                | Node::Atan(a) => is_factor[a] = true,
                _ => factors.push(self.ending_at(id)),
            }
        }
        factors
    }
}
