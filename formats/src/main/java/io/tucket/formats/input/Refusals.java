package io.tucket.formats.input;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts refused rows in an account. It keeps the first one's cause, for an input of which no row can be used. */
public final class Refusals {
    private final Account account;
    private @Nullable String first;

    public Refusals(Account account) {
        this.account = account;
    }

    /** Counts a row. The reason says why it is refused, and names the flag that helps. */
    public void add(String reason, Supplier<String> example) {
        first = first != null ? first : example.get() + " (" + reason + ")";
        account.refuse(reason, example);
    }

    public Optional<String> first() {
        return Optional.ofNullable(first);
    }
}
