package io.tucket.cli.flags;

import java.util.ArrayList;
import java.util.List;

/** Collects the names of the flags that are given, for a message that names them. */
final class GivenFlags {
    private final List<String> names = new ArrayList<>();

    GivenFlags add(String name, boolean given) {
        if (given) {
            names.add(name);
        }
        return this;
    }

    GivenFlags addAll(List<String> given) {
        names.addAll(given);
        return this;
    }

    List<String> names() {
        return List.copyOf(names);
    }
}
