package io.tucket.cli.flags;

import io.tucket.avro.Query;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.time.DayOfWeek;
import java.time.Month;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that keep slices by their place in the calendar. */
final class CalendarFlags {
    private static final int SHORT_NAME = 3;

    @Option(
            names = "--weekdays",
            paramLabel = "DAYS",
            description = "Keep these days only, such as sat,sun or mon..fri. A span includes both ends.")
    List<String> weekdays = new ArrayList<>();

    @Option(
            names = "--hours",
            paramLabel = "HOURS",
            description = "Keep the slices that start in these hours only, such as 7,8,9 or 22..5. A span includes"
                    + " both ends.")
    List<String> hours = new ArrayList<>();

    @Option(
            names = "--months",
            paramLabel = "MONTHS",
            description = "Keep these months only, such as 3 or dec..feb. A span includes both ends.")
    List<String> months = new ArrayList<>();

    /** Values that repeat, so that a span may run past the last one. Each is given by its spellings. */
    private record Cycle(String flag, String expected, List<List<String>> spellings) {
        static final Cycle WEEK = new Cycle(
                "--weekdays",
                "days such as mon,fri or mon..fri",
                IntStream.rangeClosed(1, 7)
                        .mapToObj(day -> names(DayOfWeek.of(day)))
                        .toList());
        static final Cycle DAY = new Cycle(
                "--hours",
                "hours from 0 to 23, such as 7,8,9 or 7..9",
                IntStream.range(0, 24).mapToObj(hour -> List.of("" + hour)).toList());
        static final Cycle YEAR = new Cycle(
                "--months",
                "months from 1 to 12 or their names, such as 3,4 or dec..feb",
                IntStream.rangeClosed(1, 12)
                        .mapToObj(month -> List.of(
                                "" + month,
                                names(Month.of(month)).get(0),
                                names(Month.of(month)).get(1)))
                        .toList());

        private static List<String> names(Enum<?> value) {
            String name = value.name().toLowerCase(Locale.ROOT);
            return List.of(name.substring(0, SHORT_NAME), name);
        }

        /** The first spelling of each value that the lists name, in the cycle's order. Null if there is no list. */
        @Nullable
        List<String> chosen(List<String> lists) {
            if (lists.isEmpty()) {
                return null;
            }
            SortedSet<Integer> places = new TreeSet<>();
            for (String item : String.join(",", lists).split(",", -1)) {
                String[] ends = item.split("\\.\\.", 2);
                int first = place(ends[0], item);
                int steps = Math.floorMod(place(ends[ends.length - 1], item) - first, spellings.size());
                IntStream.rangeClosed(0, steps).forEach(step -> places.add((first + step) % spellings.size()));
            }
            return places.stream().map(place -> spellings.get(place).get(0)).toList();
        }

        private int place(String text, String item) {
            String plain = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^0(?=\\d$)", "");
            return IntStream.range(0, spellings.size())
                    .filter(place -> spellings.get(place).contains(plain))
                    .findFirst()
                    .orElseThrow(() -> new BadInput(flag + " takes " + expected + ", not " + Text.quote(item)));
        }
    }

    /** The names of the flags that are given. */
    List<String> given() {
        return new GivenFlags()
                .add("--weekdays", !weekdays.isEmpty())
                .add("--hours", !hours.isEmpty())
                .add("--months", !months.isEmpty())
                .names();
    }

    void applyTo(Query query) {
        query.setWeekdays(Cycle.WEEK.chosen(weekdays));
        query.setHours(numbers(Cycle.DAY.chosen(hours)));
        query.setMonths(numbers(Cycle.YEAR.chosen(months)));
    }

    private static @Nullable List<Integer> numbers(@Nullable List<String> texts) {
        return texts == null ? null : texts.stream().map(Integer::valueOf).toList();
    }
}
