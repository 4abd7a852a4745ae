package io.tucket.runners.watch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.formats.input.Fingerprint;
import io.tucket.formats.input.InputFile;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the files that {@code serve} has read, by their content. The ledger has three kinds of keys:
 * {@code read PATH} gives the content that a path last held, and {@code content DIGEST} gives the path from which a
 * content was first read. If its batch had refused rows, {@code partly DIGEST} gives the signature of the flags then,
 * and the lines that the job did take. Release 1 wrote keys of the form {@code file VERSION}.
 */
final class FileLedger {
    private static final String UPGRADED = "upgraded";
    private static final String REPLACE_ADVICE = "; to let it replace what came since, copy it to a new name";

    /**
     * A file's present state, and the decision whether to read it.
     *
     * @param firstSlice the digest of an .npy's first slice, else "-"
     * @param taken the file's lines, records or slices that the job already has
     * @param warning the warning that says why the file is not read; null if the user needs none
     */
    record FileState(
            Path file,
            String stamp,
            Fingerprint content,
            String firstSlice,
            BitSet taken,
            Decision decision,
            @Nullable String warning) {
        FileState withTaken(BitSet lines) {
            return new FileState(file, stamp, content, firstSlice, lines, decision, warning);
        }

        /** An archive is refused if one of its members is. */
        FileState unlessRefused(Collection<FileState> parts) {
            return parts.stream()
                    .filter(part -> part.decision == Decision.REFUSED)
                    .findFirst()
                    .map(part -> decided(Decision.REFUSED, part.warning))
                    .orElse(this);
        }

        private FileState decided(Decision newDecision, @Nullable String newWarning) {
            return new FileState(file, stamp, content, firstSlice, taken, newDecision, newWarning);
        }
    }

    enum Decision {
        /** The lines that are not taken must be read. */
        READ,
        /** The lines that are taken must be read too, since they replace whatever has come in their place. */
        READ_AGAIN,
        KNOWN,
        REFUSED
    }

    /** The value of a {@code read} key. */
    private record LastRead(String stamp, Fingerprint content, String firstSlice, long line) {
        static LastRead parse(String text) {
            String[] fields = text.split(" ", -1);
            return new LastRead(
                    fields[0] + " " + fields[1],
                    new Fingerprint(Long.parseLong(fields[2]), fields[3]),
                    fields[4],
                    Long.parseLong(fields[5]));
        }

        String text() {
            return stamp + " " + content.length() + " " + content.digest() + " " + firstSlice + " " + line;
        }
    }

    /** The value of a {@code content} key. */
    private record FirstRead(long line, String name) {}

    private final Properties ledger;
    private final FileRules rules;
    private final Set<String> namesOfRelease1 = new HashSet<>();

    FileLedger(Properties ledger, FileRules rules) {
        this.ledger = ledger;
        this.rules = rules;
        for (String key : ledger.stringPropertyNames()) {
            if (key.startsWith("file ")) {
                namesOfRelease1.add(key.substring("file ".length()).replaceFirst(" \\d+ -?\\d+$", ""));
            }
        }
        ledger.putIfAbsent(UPGRADED, String.valueOf(System.currentTimeMillis()));
    }

    /** A text that changes whenever the file is written or touched. */
    static String version(Path file) {
        return name(file) + " " + stamp(file);
    }

    private static String name(Path file) {
        return file.toAbsolutePath().normalize().toString();
    }

    static String stamp(Path file) {
        return file.toFile().length() + " " + file.toFile().lastModified();
    }

    /** Whether the file need not be opened: it has the size and time that it had when it was read, and no row to retry. */
    boolean isDone(Path file) {
        return lastRead(file)
                .filter(last -> last.stamp().equals(stamp(file)) && !deservesRetry(last.content()))
                .isPresent();
    }

    private Optional<LastRead> lastRead(Path file) {
        return Optional.ofNullable(ledger.getProperty("read " + name(file))).map(LastRead::parse);
    }

    private Optional<FirstRead> firstRead(Fingerprint content) {
        return Optional.ofNullable(ledger.getProperty("content " + content.digest()))
                .map(value -> value.split(" ", 2))
                .map(fields -> new FirstRead(Long.parseLong(fields[0]), fields[1]));
    }

    /** The path from which this content was first read. */
    Optional<Path> originalOf(Fingerprint content) {
        return firstRead(content).map(first -> Path.of(first.name()));
    }

    private boolean deservesRetry(Fingerprint content) {
        String partly = ledger.getProperty("partly " + content.digest());
        return partly != null && !partly.startsWith(rules.signature() + " ");
    }

    private BitSet taken(Fingerprint content, long lastLine) throws IOException {
        String partly = ledger.getProperty("partly " + content.digest());
        return partly == null ? TakenLines.upTo(lastLine) : TakenLines.decode(partly.split(" ", 2)[1]);
    }

    /**
     * Compares a file with what was read before. The stamp must be taken before the file is opened, so that a later
     * change is noticed.
     */
    FileState compare(Path file, String stamp, InputFile input) throws IOException {
        boolean isArray = input.kind() == InputFile.Kind.NPY;
        Fingerprint content = Fingerprint.of(input);
        String first = isArray ? Fingerprint.of(input, 1).digest() : "-";
        FileState unread = new FileState(file, stamp, content, first, new BitSet(), Decision.READ, null);

        LastRead last = lastRead(file).orElse(null);
        if (last != null) {
            return compareWith(last, unread, input);
        }
        if (ledger.containsKey("file " + name(file) + " " + stamp)) {
            return unread.withTaken(TakenLines.upTo(isArray ? content.length() : 0))
                    .decided(Decision.KNOWN, null);
        }
        // Release 1 kept no digests, so an array that it read under this name may just have been touched since.
        boolean maybeReadByRelease1 = namesOfRelease1.contains(name(file))
                && file.toFile().lastModified() <= Long.parseLong(ledger.getProperty(UPGRADED));
        return asCopy(unread, rules.replace() && !isRenamed(unread))
                .orElse(
                        isArray && maybeReadByRelease1
                                ? refused(unread, "an earlier release read an array under this name")
                                : unread);
    }

    /** Compares a member of an archive, or a sheet of a workbook, as if it were a file in a folder of that name. */
    FileState comparePart(Path file, String stamp, InputFile part) throws IOException {
        String inner = part.name().substring(part.source().length());
        return compare(file.resolve(URLEncoder.encode(inner.replaceFirst("^/", ""), UTF_8)), stamp, part);
    }

    private FileState compareWith(LastRead last, FileState unread, InputFile input) throws IOException {
        FileState continued = unread.withTaken(taken(last.content(), last.line()));
        if (last.content().equals(unread.content())) {
            // Reading a touched file again would undo the corrections that other files have made since.
            String warning = rules.replace() ? "its content has been read under this name" + REPLACE_ADVICE : null;
            return deservesRetry(last.content()) ? continued : continued.decided(Decision.KNOWN, warning);
        }
        if (last.content().isStartOf(input)) {
            return asCopy(unread, rules.replace()).orElse(continued);
        }
        boolean isEditedArray =
                input.kind() == InputFile.Kind.NPY && unread.firstSlice().equals(last.firstSlice());
        return isEditedArray && !(rules.replace() && rules.timedArrays())
                ? refused(unread, "it is a shortened or edited copy of the array that was read under this name")
                : asCopy(unread, rules.replace()).orElse(unread);
    }

    /** Decides on a file whose content has been read before. The result is empty for new content. */
    private Optional<FileState> asCopy(FileState found, boolean replaces) throws IOException {
        FirstRead first = firstRead(found.content()).orElse(null);
        if (first == null) {
            return Optional.empty();
        }
        FileState copy = found.withTaken(taken(found.content(), first.line()));
        if (replaces || deservesRetry(found.content())) {
            return Optional.of(copy.decided(replaces ? Decision.READ_AGAIN : Decision.READ, null));
        }
        return Optional.of(copy.decided(
                Decision.KNOWN,
                "its content has been read already, from " + first.name() + (rules.replace() ? REPLACE_ADVICE : "")));
    }

    /** A file that is only moved keeps its time, and its old name goes. */
    private boolean isRenamed(FileState found) {
        return firstRead(found.content()).isPresent()
                && ledger.stringPropertyNames().stream()
                        .filter(key -> key.startsWith("read "))
                        .map(key -> Path.of(key.substring("read ".length())))
                        .anyMatch(earlier -> lastRead(earlier)
                                .filter(last -> last.stamp().equals(found.stamp())
                                        && last.content().equals(found.content())
                                        && !earlier.toFile().exists())
                                .isPresent());
    }

    private static FileState refused(FileState found, String cause) {
        return found.decided(Decision.REFUSED, cause + "; to append all its slices, give it another name");
    }

    /** Enters a file that need not be read. */
    void addKnown(FileState found) {
        Fingerprint content = found.content();
        long line = TakenLines.last(found.taken());
        FirstRead first = firstRead(content).orElse(new FirstRead(line, name(found.file())));
        ledger.setProperty(
                "read " + name(found.file()), new LastRead(found.stamp(), content, found.firstSlice(), line).text());
        ledger.setProperty("content " + content.digest(), Math.max(line, first.line()) + " " + first.name());
    }

    /**
     * Enters the files of a batch that has been read. If it had refused rows, all its files are read again together, so
     * that a row which one of them replaced in another stays replaced.
     */
    void addRead(List<FileState> batch, boolean hadRefusals) throws IOException {
        for (FileState found : batch) {
            lastRead(found.file()).ifPresent(last -> forgetIfPartly(last.content(), found.content()));
            ledger.remove("partly " + found.content().digest());
            addKnown(found);
        }
        if (!hadRefusals) {
            return;
        }
        for (FileState found : batch) {
            // Of two equal files, the reader passes on the rows of only one.
            BitSet taken = taken(found.content(), 0);
            taken.or(found.taken());
            ledger.setProperty(
                    "partly " + found.content().digest(), rules.signature() + " " + TakenLines.encode(taken));
        }
    }

    /** Otherwise a growing file with one refused row would leave a list of its lines for each size that it had. */
    private void forgetIfPartly(Fingerprint earlier, Fingerprint now) {
        if (!earlier.equals(now) && ledger.remove("partly " + earlier.digest()) != null) {
            ledger.remove("content " + earlier.digest());
        }
    }
}
