//! Edges that this writer has committed. An account's events come in bursts, and most repeat the edges of the first.

type Edge = (i64, i64);

const SLOTS: usize = 1 << 16;

/// Each edge has one slot, and pushes out whatever was there.
pub(super) struct KnownEdges(Vec<Edge>);

impl Default for KnownEdges {
    fn default() -> Self {
        Self(vec![(0, 0); SLOTS])
    }
}

impl KnownEdges {
    pub fn has(&self, edge: Edge) -> bool {
        self.0[slot(edge)] == edge
    }

    pub fn add(&mut self, edge: Edge) {
        self.0[slot(edge)] = edge;
    }
}

/// Both halves are hashes already.
fn slot((source, target): Edge) -> usize {
    (source ^ target) as usize % SLOTS
}
