package io.tucket.state.savepoint;

import io.tucket.state.ManagedStore;
import java.io.IOException;

/** Work on one network's stored state. Several threads may call it at once, each for a network of its own. */
public interface NetworkAction {
    void apply(String network, ManagedStore store) throws IOException;
}
