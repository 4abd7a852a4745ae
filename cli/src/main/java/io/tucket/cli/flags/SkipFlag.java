package io.tucket.cli.flags;

import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.protocol.BadInput;
import java.util.List;
import org.apache.avro.specific.SpecificRecordBase;
import picocli.CommandLine.Option;

/** The flag that lets standing queries skip answers. */
public final class SkipFlag {
    @Option(
            names = "--skip",
            description = "A standing query of --queries that falls behind answers only for the newest slices."
                    + " Alerts are never skipped.")
    boolean skip;

    public void applyTo(List<? extends SpecificRecordBase> asked) {
        if (!skip) {
            return;
        }
        List<Query> standing = asked.stream()
                .filter(Query.class::isInstance)
                .map(Query.class::cast)
                .filter(query -> query.getEvery() != null && query.getKind() != QueryKind.ALERTS)
                .toList();
        if (standing.isEmpty()) {
            throw new BadInput("--skip needs a standing query, one with every, in --queries; alerts are never skipped");
        }
        standing.forEach(query -> query.setSkip(true));
    }
}
