package io.tucket.cli.flags;

import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;

/** Reads ranges in the form FROM..TO. */
public final class Ranges {
    public static final String WHOLE_HISTORY = "..";

    private Ranges() {}

    /** A query for a range, whose text is its id. */
    public static Query query(String text, String network, QueryKind kind) {
        Range range = parse(text);
        Query query = Records.query(text.equals(WHOLE_HISTORY) ? "all" : text, network, kind);
        query.setFrom(range.getFrom());
        query.setTo(range.getTo());
        query.setFromIndex(range.getFromIndex());
        query.setToIndex(range.getToIndex());
        return query;
    }

    /** Whole numbers are indices, and anything else is a time. */
    public static Range parse(String text) {
        int dots = text.indexOf("..");
        if (dots < 0) {
            throw new BadInput(
                    "a range is FROM..TO, such as 2015-03-01..2015-04-01 or 0..744, not " + Text.quote(text));
        }
        String from = dots == 0 ? null : text.substring(0, dots);
        String to = text.endsWith("..") ? null : text.substring(dots + 2);
        return text.matches("(-?\\d{1,18})?\\.\\.(-?\\d{1,18})?")
                ? new Range(
                        null,
                        null,
                        from == null ? null : Long.valueOf(from),
                        to == null ? null : Long.valueOf(to),
                        null)
                : new Range(from, to, null, null, null);
    }
}
