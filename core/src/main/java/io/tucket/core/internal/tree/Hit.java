package io.tucket.core.internal.tree;

import io.tucket.core.internal.backend.Backend;
import io.tucket.core.internal.stitch.Piece;

/** The slices {@code [from, to)} of a node that a range takes. */
public record Hit(NodeAddress address, Node node, long from, long to) {
    double energy() {
        return node.energy((int) (from - address.start()), (int) (to - address.start()));
    }

    Piece piece(Backend backend) {
        Piece whole = node.piece();
        if (from == address.start() && to == address.end()) {
            return whole;
        }
        return whole.cut(backend, (int) (from - address.start()), (int) (to - from), energy());
    }
}
