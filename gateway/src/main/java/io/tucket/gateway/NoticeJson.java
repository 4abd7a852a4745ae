package io.tucket.gateway;

import io.tucket.avro.Status;
import io.tucket.protocol.client.Notice;
import io.tucket.protocol.client.Notice.Result;
import io.tucket.protocol.client.RowAccount;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A notice as the HTTP API spells it. */
final class NoticeJson {
    private NoticeJson() {}

    static Map<String, Object> of(Notice notice) {
        RowAccount rows = notice.rows();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("status", notice.result() == Result.NOT_READ ? Status.INVALID : Status.OK);
        if (notice.message() != null) {
            json.put("message", notice.message());
        }
        json.put("time", notice.time().truncatedTo(ChronoUnit.SECONDS));
        json.put("source", lowerCase(notice.source()));
        json.put("files", notice.files());
        json.put("fileCount", notice.fileCount());
        // A file that is given up half-way has rows that fit none of the counts.
        if (notice.result() != Result.NOT_READ || (rows.used() == 0 && rows.read() > 0)) {
            json.put("read", rows.read());
            json.put(notice.result() == Result.SENT ? "sent" : "used", rows.used());
            json.put("repeated", rows.repeated());
            if (notice.result() != Result.SENT) {
                json.put("replaced", rows.replaced());
            }
            json.put("skipped", rows.skipped());
            json.put("refused", rows.refused());
        }
        json.put("reasons", rows.reasons().stream().map(NoticeJson::of).toList());
        // The reader's warnings are about what the rows would have done.
        json.put("warnings", notice.result() == Result.NOT_READ ? List.of() : rows.warnings());
        if (notice.result() == Result.LOADED) {
            json.put(
                    "networks",
                    notice.revisions().entrySet().stream().map(NoticeJson::of).toList());
        }
        return json;
    }

    private static Map<String, Object> of(RowAccount.Reason reason) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("outcome", lowerCase(reason.outcome()));
        json.put("reason", reason.text());
        json.put("count", reason.count());
        json.put("examples", reason.examples());
        return json;
    }

    private static Map<String, Object> of(Map.Entry<String, Long> revision) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("network", revision.getKey());
        json.put("revision", revision.getValue());
        return json;
    }

    private static String lowerCase(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
