package io.tucket.runners;

import io.tucket.avro.Definition;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.formats.input.Account;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Reads input files in the way that the user asked for. */
public interface InputReader {
    /**
     * Reads the inputs, and checks their definitions against those of the networks that exist.
     *
     * @param defaultName the name of a network that nothing else names
     */
    List<NetworkData> read(
            List<String> inputs, String defaultName, List<Definition> stored, Path scratch, Account account)
            throws IOException;

    /** The records that the user's settings give with no input, which are withdrawals from a stored network. */
    default List<NetworkData> withoutInput(List<Definition> stored, Account account) {
        return List.of();
    }

    /** Whether the user has named the network, so that the default name is not used. */
    default boolean namesNetwork() {
        return false;
    }

    /** The new definitions of those stored networks that the user's settings change. */
    List<Definition> changes(List<Definition> stored);
}
