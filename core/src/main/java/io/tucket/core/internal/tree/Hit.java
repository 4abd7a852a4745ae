package io.tucket.core.internal.tree;

import io.tucket.core.internal.api.Node;
import io.tucket.core.internal.api.NodeAddress;
import io.tucket.core.internal.backend.Dispatcher;
import io.tucket.core.internal.stitch.Piece;
import io.tucket.core.internal.stitch.TimeRows;

/** A hit is a node that a range uses, together with the slices {@code [from, to)} that the range takes from it. */
public record Hit(NodeAddress address, Node node, long from, long to) {
    double energy() {
        return node.energy((int) (from - address.start()), (int) (to - address.start()));
    }

    boolean isWhole() {
        return from == address.start() && to == address.end();
    }

    /** A whole node as a piece for a stitch. */
    static Piece piece(Node node) {
        int length = node.energies().length;
        TimeRows time = new TimeRows(length, node.factors()[0], 0, null);
        return new Piece(
                node.shape(), node.core(), node.factors(), node.exponent(), false, time, node.energy(0, length));
    }

    Piece piece(Dispatcher backend) {
        Piece whole = piece(node);
        if (isWhole()) {
            return whole;
        }
        return whole.cut(backend, (int) (from - address.start()), (int) (to - from), energy());
    }
}
