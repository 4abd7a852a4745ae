package io.tucket.formats.output;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Alert;
import io.tucket.avro.Answer;
import io.tucket.avro.Factor;
import io.tucket.avro.NumberArray;
import io.tucket.avro.Readings;
import io.tucket.avro.SensorScore;
import io.tucket.avro.SensorScores;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes answers as a NumPy archive. The arrays of a single answer have plain names. With several answers, each array's
 * name starts with its answer's name and a slash.
 */
public final class NpzWriter implements AnswerWriter {
    private static final int ALIGNMENT = 64;

    private final NpzArchive archive;
    private final AnswerNames names = new AnswerNames();
    private @Nullable Answer first;
    private int count;

    public NpzWriter(OutputStream out) {
        archive = new NpzArchive(out);
    }

    @Override
    public void write(Answer answer) throws IOException {
        if (!AnswerWriter.holdsArrays(answer)) {
            return;
        }
        if (++count == 1) {
            first = answer;
            return;
        }
        if (first != null) {
            arrays(names.next(first) + "/", first);
            first = null;
        }
        arrays(names.next(answer) + "/", answer);
    }

    private void arrays(String prefix, Answer answer) throws IOException {
        if (answer.getCore() != null) {
            decomposition(prefix, answer);
        }
        if (answer.getSensors() != null) {
            sensors(prefix, answer.getSensors(), answer.getFactors().size() - 1);
        }
        if (answer.getReadings() != null) {
            readings(prefix, answer);
        }
        if (answer.getAlerts() != null) {
            alerts(prefix, answer.getAlerts(), requireNonNullElse(answer.getModes(), List.of()));
        }
        if (requireNonNullElse(answer.getRevision(), 0L) > 0) {
            archive.longs(prefix + "revision", new long[] {answer.getRevision()});
        }
        warnings(archive, prefix, answer.getWarnings());
    }

    static void warnings(NpzArchive archive, String prefix, List<String> warnings) throws IOException {
        if (!warnings.isEmpty()) {
            archive.texts(prefix + "warnings", warnings);
        }
    }

    private void decomposition(String prefix, Answer answer) throws IOException {
        numbers(prefix + "core", answer.getCore());
        for (int mode = 0; mode < answer.getFactors().size(); mode++) {
            Factor factor = answer.getFactors().get(mode);
            archive.start(prefix + "factor_" + mode, "<f4", factor.getShape()).write(Numbers.bytes(factor.getValues()));
            archive.texts(
                    prefix + "labels_" + mode,
                    IntStream.range(
                                    0,
                                    factor.getLabels().isEmpty()
                                            ? factor.getShape().get(0)
                                            : factor.getLabels().size())
                            .mapToObj(row -> RowLabels.of(answer, factor, row))
                            .toList());
            archive.vector(prefix + "strengths_" + mode, factor.getStrengths());
            archive.vector(prefix + "residuals_" + mode, factor.getResiduals());
            archive.vector(prefix + "leverages_" + mode, factor.getLeverages());
            archive.vector(prefix + "clusters_" + mode, factor.getClusters());
        }
        if (answer.getScaling() != null) {
            archive.vector(prefix + "offset", answer.getScaling().getOffset());
            archive.vector(prefix + "scale", answer.getScaling().getScale());
        }
        if (answer.getReconstruction() != null) {
            numbers(prefix + "reconstruction", answer.getReconstruction().getValues());
        }
        archive.doubles(prefix + "relative_error", List.of(), new double[] {answer.getRelativeError()});
    }

    private void sensors(String prefix, SensorScores sensors, int modes) throws IOException {
        numbers(prefix + "sensor_residuals", sensors.getResiduals());
        numbers(prefix + "sensor_observed_shares", sensors.getObservedShares());
        archive.doubles(prefix + "sensor_median_residual", List.of(), new double[] {sensors.getMedianResidual()});
        List<SensorScore> worst = sensors.getWorst();
        labels(prefix + "worst_sensor_labels", column(worst, SensorScore::getLabels), modes);
        archive.vector(prefix + "worst_sensor_residuals", column(worst, SensorScore::getResidual));
        archive.vector(prefix + "worst_sensor_observed_shares", column(worst, SensorScore::getObservedShare));
    }

    private void readings(String prefix, Answer answer) throws IOException {
        Readings readings = answer.getReadings();
        numbers(prefix + "readings", readings.getValues());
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
        String name = prefix + "alert_";
        archive.texts(name + "type", column(alerts, AlertRows::type));
        labels(name + "labels", column(alerts, Alert::getLabels), modes.size());
        archive.texts(name + "from", column(alerts, alert -> requireNonNullElse(alert.getFrom(), "")));
        archive.texts(name + "to", column(alerts, alert -> requireNonNullElse(alert.getTo(), "")));
        archive.texts(name + "raised", column(alerts, alert -> requireNonNullElse(alert.getRaised(), "")));
        archive.longs(
                name + "from_index",
                alerts.stream().mapToLong(Alert::getFromIndex).toArray());
        archive.longs(
                name + "to_index", alerts.stream().mapToLong(Alert::getToIndex).toArray());
        archive.longs(
                name + "raised_index",
                alerts.stream().mapToLong(Alert::getRaisedIndex).toArray());
        archive.start(name + "ongoing", "|b1", List.of(alerts.size()))
                .write(NpzArchive.booleans(alerts.stream()
                        .mapToDouble(alert -> alert.getOngoing() ? 1 : 0)
                        .toArray()));
        archive.vector(name + "value", column(alerts, alert -> requireNonNullElse(alert.getValue(), Double.NaN)));
        archive.vector(name + "expected", column(alerts, Alert::getExpected));
        archive.vector(name + "score", column(alerts, Alert::getScore));
    }

    private static <T, F> List<F> column(List<T> records, Function<T, F> field) {
        return records.stream().map(field).toList();
    }

    /** Writes a row for each sensor, with a label for each mode. */
    private void labels(String name, List<List<String>> sensors, int modes) throws IOException {
        archive.texts(
                name,
                List.of(sensors.size(), modes),
                sensors.stream().flatMap(List::stream).toList());
    }

    private void numbers(String name, @Nullable NumberArray array) throws IOException {
        if (array != null) {
            archive.doubles(name, array.getShape(), Numbers.doubles(array));
        }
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
