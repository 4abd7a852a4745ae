package io.tucket.formats.output;

import io.tucket.avro.Answer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Gives each answer a unique name that is safe to use as a file name. */
final class AnswerNames {
    private final Set<String> taken = new HashSet<>();
    /** Counted, since the periods of one query may be thousands with one id. */
    private final Map<String, Integer> copies = new HashMap<>();

    String next(Answer answer) {
        return next(idOrDefault(answer));
    }

    String next(String wanted) {
        String base = safe(wanted);
        String name = base;
        while (!taken.add(name.toLowerCase(Locale.ROOT))) {
            name = base + "-" + (1 + copies.merge(base, 1, Integer::sum));
        }
        return name;
    }

    static String idOrDefault(Answer answer) {
        return answer.getId().isEmpty() ? "answer" : answer.getId();
    }

    static String safe(String text) {
        String plain = text.replaceAll("^\\.|[^A-Za-z0-9_.-]", "_");
        return plain.substring(0, Math.min(plain.length(), 100));
    }
}
