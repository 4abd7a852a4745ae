package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Answer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the warnings of pages of readings. Each speaks only of its own page, which the user never chose, so it is
 * given with the times for which it holds.
 */
public final class PageWarnings {
    /** A warning that some pages in a row share. */
    private record Run(String text, Object from, Object to) {}

    private final List<Run> runs = new ArrayList<>();
    /** Where each text's latest run is in the list. */
    private final Map<String, Integer> latest = new HashMap<>();

    private int pages;

    /** Takes the next page of one network. */
    public void add(Answer page) {
        pages++;
        Object from = requireNonNullElse(page.getFrom(), page.getFromIndex());
        Object to = requireNonNullElse(page.getTo(), page.getToIndex());
        for (String text : page.getWarnings()) {
            Integer place = latest.get(text);
            if (place != null && runs.get(place).to().equals(from)) {
                runs.set(place, new Run(text, runs.get(place).from(), to));
            } else {
                latest.put(text, runs.size());
                runs.add(new Run(text, from, to));
            }
        }
    }

    /** The warnings so far. Those of a single page are as it gave them. */
    public List<String> texts() {
        return runs.stream()
                .map(run -> pages == 1 ? run.text() : "from " + run.from() + " to " + run.to() + ", " + run.text())
                .toList();
    }
}
