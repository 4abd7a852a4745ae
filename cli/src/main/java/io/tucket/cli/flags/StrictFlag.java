package io.tucket.cli.flags;

import io.tucket.formats.input.Account;
import io.tucket.protocol.client.RowAccount;
import java.util.Locale;
import picocli.CommandLine.Option;

/** The flag that makes lost rows show in the exit status. */
public final class StrictFlag {
    /** The command has done all its work, but without some rows. */
    public static final class RowsLost extends RuntimeException {
        private static final long serialVersionUID = 1;

        private RowsLost(RowAccount rows) {
            super(String.format(
                    Locale.ROOT,
                    "--strict: %,d of %,d rows were skipped or refused",
                    rows.skipped() + rows.refused(),
                    rows.read()));
        }
    }

    @Option(
            names = "--strict",
            description = "Exit with status 3 if any row was skipped or refused. All output is still written.")
    boolean strict;

    /** Call it last, once every output is complete. */
    public void check(Account account) {
        RowAccount rows = account.summary();
        if (strict && rows.skipped() + rows.refused() > 0) {
            throw new RowsLost(rows);
        }
    }
}
