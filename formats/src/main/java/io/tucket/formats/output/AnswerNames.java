package io.tucket.formats.output;

import io.tucket.avro.Answer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Gives each answer a unique name that is safe to use as a file name. */
final class AnswerNames {
    private final Set<String> taken = new HashSet<>();

    String next(Answer answer) {
        return next(answer.getId().isEmpty() ? "answer" : answer.getId());
    }

    String next(String wanted) {
        String base = safe(wanted);
        String name = base;
        for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
            name = base + "-" + copy;
        }
        return name;
    }

    static String safe(String text) {
        String plain = text.replaceAll("^\\.|[^A-Za-z0-9_.-]", "_");
        return plain.substring(0, Math.min(plain.length(), 100));
    }
}
