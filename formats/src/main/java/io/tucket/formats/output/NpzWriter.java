package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Readings;
import io.tucket.avro.Timeline;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Writes answers as a NumPy archive. The arrays of a single answer have plain names. With several answers, each array's
 * name starts with its answer's name and a slash.
 */
public final class NpzWriter implements AnswerWriter {
    private static final int ALIGNMENT = 64;

    private final NpzArchive archive;
    private final AnswerNames names = new AnswerNames();
    /** The first answer with arrays waits here, until it is known whether it is the only one. */
    private @Nullable Answer first;

    private boolean several;

    public NpzWriter(OutputStream out) {
        archive = new NpzArchive(out);
    }

    @Override
    public void write(Answer answer) throws IOException {
        if (!AnswerContents.isWritten(answer)) {
            return;
        }
        // Periods always have their names, however few they are. A timeline or a status does not count.
        if (AnswerContents.holdsArrays(answer) && answer.getSequence() == null && first == null && !several) {
            first = answer;
            return;
        }
        several |= AnswerContents.holdsArrays(answer);
        if (several && first != null) {
            arrays(names.next(first) + "/", first);
            first = null;
        }
        arrays(names.next(answer) + "/", answer);
    }

    private void arrays(String prefix, Answer answer) throws IOException {
        archive.singleValues(prefix, RecordColumns.summary(answer));
        archive.singleValues(prefix + "stats_", RecordColumns.stats(answer));
        if (answer.getCore() != null) {
            new NpzDecomposition(archive, prefix, answer).write();
        }
        if (answer.getReadings() != null) {
            readings(prefix, answer);
        }
        if (answer.getAlerts() != null) {
            alerts(prefix, answer.getAlerts(), requireNonNullElse(answer.getModes(), List.of()));
        }
        if (answer.getTimeline() != null) {
            timeline(prefix + "timeline_", answer.getTimeline());
        }
        if (answer.getNetworks() != null) {
            archive.columns(
                    RecordColumns.of(prefix + "networks_", NetworkStatus.getClassSchema(), answer.getNetworks()));
        }
        warnings(archive, prefix, answer.getWarnings());
    }

    static void warnings(NpzArchive archive, String prefix, List<String> warnings) throws IOException {
        if (!warnings.isEmpty()) {
            archive.texts(prefix + "warnings", warnings);
        }
    }

    private void timeline(String prefix, Timeline timeline) throws IOException {
        archive.integers(prefix + "indices", timeline.getIndices());
        archive.texts(prefix + "times", timeline.getTimes());
        archive.vector(prefix + "levels", timeline.getLevels());
        archive.vector(prefix + "observed_shares", timeline.getObservedShares());
    }

    private void readings(String prefix, Answer answer) throws IOException {
        Readings readings = answer.getReadings();
        archive.numbers(prefix + "readings", readings.getValues());
        archive.start(prefix + "observed", "|b1", readings.getObserved().getShape())
                .write(NpzArchive.booleans(Numbers.doubles(readings.getObserved())));
        archive.texts(prefix + "labels_0", RowLabels.times(answer));
        readingLabels(archive, prefix, answer);
    }

    /** Writes the names and the labels of the modes but time. */
    static void readingLabels(NpzArchive archive, String prefix, Answer answer) throws IOException {
        archive.texts(prefix + "modes", answer.getModes());
        List<List<String>> labels = answer.getReadings().getLabels();
        for (int mode = 0; mode < labels.size(); mode++) {
            archive.texts(prefix + "labels_" + (mode + 1), labels.get(mode));
        }
    }

    private void alerts(String prefix, List<Alert> alerts, List<String> modes) throws IOException {
        archive.texts(prefix + "modes", modes);
        archive.columns(RecordColumns.of(prefix + "alert_", Alert.getClassSchema(), alerts).stream()
                .filter(column -> column.type() != Schema.Type.ARRAY)
                .toList());
        archive.texts(
                prefix + "alert_labels",
                List.of(alerts.size(), modes.size()),
                alerts.stream().flatMap(alert -> alert.getLabels().stream()).toList());
    }

    /** The header of an .npy file with this NumPy type and shape, in C order. */
    public static byte[] header(String type, List<Integer> shape) {
        String text = "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }"
                .formatted(type, shape.stream().map(size -> size + ",").collect(Collectors.joining(" ")));
        text += " ".repeat(Math.floorMod(-text.length() - 11, ALIGNMENT)) + "\n";
        return ("\u0093NUMPY\1\0" + (char) (text.length() & 255) + (char) (text.length() >> 8) + text)
                .getBytes(StandardCharsets.ISO_8859_1);
    }

    @Override
    public void close() throws IOException {
        if (first != null) {
            arrays("", first);
        }
        archive.finish();
    }
}
