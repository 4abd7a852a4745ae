package io.tucket.formats.output;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.tucket.avro.Answer;
import io.tucket.protocol.Numbers;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Joins each network's pages of readings into the arrays that {@link NpzWriter} gives a single answer. An archive takes
 * one array at a time, so the pages wait in scratch files.
 */
public final class NpzPages implements AnswerWriter {
    private final NpzArchive archive;
    private final boolean several;
    private final AnswerNames names = new AnswerNames();
    private final Path values;
    private final Path observed;
    private final Path times;
    private PageWarnings warnings = new PageWarnings();
    private @Nullable Answer lastPage;
    private int slices;
    private int longestTime;

    /** @param several whether several networks come, one after another; their arrays' names then start with theirs */
    public NpzPages(OutputStream out, boolean several, Path scratch) throws IOException {
        archive = new NpzArchive(out);
        this.several = several;
        Path folder = Files.createTempDirectory(scratch, "pages");
        values = folder.resolve("values");
        observed = folder.resolve("observed");
        times = folder.resolve("times");
    }

    @Override
    public void write(Answer page) throws IOException {
        if (lastPage != null && !lastPage.getNetwork().equals(page.getNetwork())) {
            finishNetwork(lastPage);
        }
        lastPage = page;
        warnings.add(page);
        List<String> labels = RowLabels.times(page);
        slices += labels.size();
        labels.forEach(label -> longestTime = Math.max(longestTime, label.length()));
        Files.write(times, labels, CREATE, APPEND);
        Files.write(
                values,
                Numbers.bytes(Numbers.toBytes(Numbers.doubles(page.getReadings().getValues()))),
                CREATE,
                APPEND);
        Files.write(
                observed, NpzArchive.booleans(Numbers.doubles(page.getReadings().getObserved())), CREATE, APPEND);
    }

    private void finishNetwork(Answer page) throws IOException {
        String prefix = several ? names.next(page.getNetwork()) + "/" : "";
        List<Integer> shape = new ArrayList<>(page.getReadings().getValues().getShape());
        shape.set(0, slices);
        Files.copy(values, archive.start(prefix + "readings", "<f8", shape));
        Files.copy(observed, archive.start(prefix + "observed", "|b1", shape));
        try (Stream<String> labels = Files.lines(times)) {
            archive.texts(prefix + "labels_0", List.of(slices), longestTime, labels.iterator());
        }
        NpzWriter.readingLabels(archive, prefix, page);
        NpzWriter.warnings(archive, prefix, warnings.texts());
        warnings = new PageWarnings();
        for (Path file : List.of(values, observed, times)) {
            Files.delete(file);
        }
        slices = 0;
        longestTime = 0;
    }

    @Override
    public void close() throws IOException {
        if (lastPage != null) {
            finishNetwork(lastPage);
        }
        archive.finish();
    }
}
