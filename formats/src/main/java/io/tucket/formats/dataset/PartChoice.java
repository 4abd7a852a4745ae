package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.table.TableOptions;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses the members of archives and the sheets of workbooks that hold the readings, and warns of each other one. The
 * main tables are those with the commonest time columns. A file that the user named is never left out.
 */
final class PartChoice {
    private static final int MOST_WARNINGS = 10;

    private final List<OpenedFile> all;
    private final IdentityHashMap<OpenedFile, PartSample> samples = new IdentityHashMap<>();

    private PartChoice(List<OpenedFile> all, TableOptions options) throws IOException {
        this.all = all;
        for (OpenedFile each : all) {
            if (each instanceof OpenedFile.OfTable table) {
                samples.put(each, PartSample.of(table.table(), options));
            } else if (each instanceof OpenedFile.Array) {
                samples.put(each, PartSample.ARRAY);
            }
        }
    }

    /** @throws BadInput with the cause, if a part that seems to hold the readings is unreadable */
    static List<OpenedFile> choose(List<OpenedFile> all, TableOptions options, Account account) throws IOException {
        List<OpenedFile> opened = new ArrayList<>();
        for (OpenedFile each : all) {
            opened.add(checked(each, options));
        }
        PartChoice choice = new PartChoice(opened, options);
        return SheetLabels.apply(choice.choose(account), choice.samples, options);
    }

    /** Prose can look like a table at first, and then fail on a quote. */
    private static OpenedFile checked(OpenedFile opened, TableOptions options) throws IOException {
        try {
            if (opened instanceof OpenedFile.OfTable table && opened.file().isPart() && !isNamedAsTable(opened)) {
                PartSample.of(table.table(), options);
            }
            return opened;
        } catch (BadInput e) {
            return new OpenedFile.Unreadable(opened.file(), e);
        }
    }

    private List<OpenedFile> choose(Account account) {
        Optional<PartSample> main = main(all);
        Map<String, Optional<PartSample>> mains = new HashMap<>();
        // An input with other time columns than the rest is a mistake that the reader must report.
        all.stream()
                .collect(Collectors.groupingBy(each -> each.file().source()))
                .forEach((source, parts) -> mains.put(
                        source,
                        main.filter(common -> parts.stream().anyMatch(part -> goesWith(part, common)))
                                .or(() -> main(parts))
                                .or(() -> main)));
        List<OpenedFile> kept = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (OpenedFile each : all) {
            Optional<String> cause =
                    cause(each, requireNonNull(mains.get(each.file().source())));
            cause.ifPresentOrElse(warnings::add, () -> kept.add(each));
        }
        requireReadable(kept);
        warnings.stream().limit(MOST_WARNINGS).forEach(cause -> account.say("warning: left out " + cause));
        if (warnings.size() > MOST_WARNINGS) {
            account.say("warning: left out " + (warnings.size() - MOST_WARNINGS) + " more members or sheets");
        }
        return kept;
    }

    private boolean goesWith(OpenedFile part, PartSample main) {
        PartSample sample = samples.get(part);
        return sample != null && sample.goesWith(main);
    }

    private Optional<String> cause(OpenedFile part, Optional<PartSample> main) {
        if (part instanceof OpenedFile.Unreadable unreadable) {
            return Optional.of(String.valueOf(unreadable.cause().getMessage()));
        }
        PartSample sample = samples.get(part);
        if (sample == null || !part.file().isPart() || main.isEmpty() || sample.goesWith(main.get())) {
            return Optional.empty();
        }
        String why = part instanceof OpenedFile.Array
                ? "an array cannot be read together with tables"
                : sample.hasTimes()
                        ? "its time columns are not those of the other tables"
                        : "it has no column of times";
        return Optional.of(part.file().name() + ": " + why);
    }

    /** The sample of the largest table among those that have the most rows under the same time columns. */
    private Optional<PartSample> main(List<OpenedFile> among) {
        Map<Set<String>, List<OpenedFile>> groups = new LinkedHashMap<>();
        for (OpenedFile each : among) {
            PartSample sample = samples.get(each);
            if (sample != null && sample.hasTimes()) {
                groups.computeIfAbsent(sample.timeColumns(), _key -> new ArrayList<>())
                        .add(each);
            }
        }
        return groups.values().stream()
                .max(Comparator.comparingLong(this::rows)
                        .thenComparingLong(group ->
                                group.stream().mapToLong(PartChoice::bytes).sum()))
                .flatMap(group -> group.stream().max(Comparator.comparingLong(PartChoice::bytes)))
                .map(samples::get);
    }

    /** A table that is longer than its sample counts by its bytes, which are always more than its rows. */
    private long rows(List<OpenedFile> group) {
        return group.stream()
                .mapToLong(each -> {
                    int sampled = requireNonNull(samples.get(each)).times().size();
                    return bytes(each) > 1 << 16 ? bytes(each) : sampled;
                })
                .sum();
    }

    /** Notes are smaller than the readings, or are not named as a table. */
    private void requireReadable(List<OpenedFile> kept) {
        long largest = kept.stream().mapToLong(PartChoice::bytes).max().orElse(0);
        boolean hasNoReadings =
                kept.stream().map(samples::get).allMatch(sample -> sample != null && !sample.hasTimes());
        Optional<OpenedFile.Unreadable> main = all.stream()
                .filter(OpenedFile.Unreadable.class::isInstance)
                .map(OpenedFile.Unreadable.class::cast)
                .filter(each -> bytes(each) >= largest && (hasNoReadings || isNamedAsTable(each)))
                .max(Comparator.comparing(PartChoice::isNamedAsTable).thenComparingLong(PartChoice::bytes));
        if (main.isPresent()) {
            throw main.get().cause();
        }
    }

    private static boolean isNamedAsTable(OpenedFile part) {
        InputFile file = part.file();
        return file.kind() == InputFile.Kind.CELLS || file.name().matches("(?is).*\\.[ct]sv(\\.gz)?");
    }

    private static long bytes(OpenedFile opened) {
        return opened.file().content().toFile().length();
    }
}
