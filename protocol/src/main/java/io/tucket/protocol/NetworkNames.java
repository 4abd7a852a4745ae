package io.tucket.protocol;

import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import java.util.Optional;

/** The rules for the names of networks. */
public final class NetworkNames {
    private NetworkNames() {}

    /** Whether every subtask must report on this query before it is complete. */
    static boolean isGathered(Query query) {
        return query.getKind() == QueryKind.CANCEL || Patterns.isPattern(askedBy(query));
    }

    /** The reason why this is not a valid network name; empty if it is valid. */
    public static Optional<String> nameFault(String network) {
        if (network.isEmpty() || network.length() > Answers.MAX_NAME_CHARS || Patterns.isPattern(network)) {
            return Optional.of("a network's name must have 1 to %d characters and no *, unlike %s"
                    .formatted(Answers.MAX_NAME_CHARS, Text.quote(network)));
        }
        return Optional.empty();
    }

    /** The name or pattern that a query asks. One that names none goes to every network. */
    static String askedBy(Query query) {
        return query.getNetwork().isEmpty() ? "*" : query.getNetwork();
    }

    /** Whether a query is for the only network, whatever its name. A status or cancel query is for all of them. */
    static boolean asksOnlyNetwork(Query query) {
        return query.getNetwork().isEmpty()
                && query.getKind() != QueryKind.STATUS
                && query.getKind() != QueryKind.CANCEL;
    }
}
