package io.tucket.core.analysis;

import io.tucket.core.Tucker;

/** Checks the mode that a caller names. */
final class Modes {
    private Modes() {}

    static void check(Tucker tucker, int mode) {
        if (mode < 0 || mode >= tucker.modes()) {
            throw new IllegalArgumentException("the mode must be from 0 to " + (tucker.modes() - 1) + ", not " + mode);
        }
    }
}
