package io.tucket.runners;

import io.tucket.avro.Definition;
import io.tucket.formats.dataset.NetworkData;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.List;
import java.util.stream.Collectors;

/** Keeps files whose names change each day from starting a new network each day. */
public final class DefaultNetwork {
    private DefaultNetwork() {}

    /**
     * Refuses input that would become a new network only because it could be any of several.
     *
     * @param defaultName the name that the input's file gives to rows which name no network
     * @param option how the user names a network
     */
    public static void requireKnown(
            String defaultName, List<Definition> stored, List<NetworkData> read, String option) {
        List<String> known = stored.stream().map(Definition::getNetwork).toList();
        if (known.size() > 1
                && !known.contains(defaultName)
                && read.stream().anyMatch(data -> data.definition().getNetwork().equals(defaultName))) {
            throw new BadInput("there are several networks ("
                    + Text.cut(known.stream().map(Text::quote).collect(Collectors.joining(", ")), 300)
                    + "); name one of them, or a new one, with " + option);
        }
    }
}
