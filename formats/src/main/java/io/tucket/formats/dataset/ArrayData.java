package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Origin;
import io.tucket.avro.Slice;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.NpyFile;
import io.tucket.formats.input.Refusals;
import io.tucket.formats.table.NoDataMarks;
import io.tucket.formats.table.SettledFiles;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Limits;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import io.tucket.protocol.time.StepClock;
import io.tucket.protocol.time.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A network whose input is .npy files, one after another. */
final class ArrayData implements NetworkData {
    private final List<InputFile> files;
    private final List<NpyFile> arrays = new ArrayList<>();
    private final Definition definition;
    private final int[] shape;

    /** For each feature, the numbers that mean no data. */
    private final double[][] missing;

    private final @Nullable String start;
    private final boolean replace;
    private final Withdrawals withdrawals;

    ArrayData(String network, List<InputFile> files, ReadOptions options, Account account) throws IOException {
        this.files = files;
        for (InputFile file : files) {
            arrays.add(NpyFile.open(file));
        }
        definition = options.given(network);
        start = options.start();
        replace = options.revisions().replace();
        SettledFiles.keepMissing(definition, options.table());
        StandardScaling scaling = new StandardScaling(definition, options.wantedScaling(definition, false));
        if (definition.getModes().isEmpty()) {
            if ((definition.getStep() == null) != (definition.getStart() == null)) {
                throw files.get(0).refusal("an .npy has no clock; to give it one, give both --step and --start");
            }
            definition.setModes(
                    Records.definition(network, arrays.get(0).shape()).getModes());
        }
        if (ModeGrowth.isAllowed(definition)) {
            ModeGrowth growth = new ModeGrowth(definition, account);
            arrays.forEach(array -> growth.addRows(array.shape()));
        }
        options.rules().applyTo(definition);
        shape = Records.shape(definition);
        NoDataMarks marks = SettledFiles.marks(definition, options.table());
        missing = marks.all().isEmpty()
                ? new double[0][]
                : ModeFinder.features(definition).stream()
                        .map(marks::numbersFor)
                        .toArray(double[][]::new);
        NameChecks.warnOfUnknownMarks(
                definition, new NoDataMarks(options.table().missing()), account);
        for (int i = 0; i < files.size(); i++) {
            NpyFile array = arrays.get(i);
            if (!ModeGrowth.takes(definition, array.shape())) {
                throw files.get(i)
                        .refusal("its slices have the shape %s, and those of network %s have %s%s"
                                .formatted(
                                        Limits.text(array.shape()),
                                        Text.quote(network),
                                        Limits.text(shape),
                                        ModeGrowth.advice(definition, array.shape())));
            }
        }
        CellStatistics statistics = scaling.statistics();
        count(statistics);
        statistics.report(network, account);
        scaling.define(statistics, this::count, account);
        withdrawals = new Withdrawals(
                definition, options.revisions().withdrawals(), List.of(), account, new Refusals(account));
    }

    private void count(CellStatistics statistics) {
        for (NpyFile array : arrays) {
            int[] cells = ModeGrowth.cellsOf(array.shape(), shape);
            LongStream.range(0, array.length()).forEach(index -> count(slice(array, index), cells, statistics));
        }
    }

    private static void count(float[] slice, int[] cells, CellStatistics statistics) {
        for (int at = 0; at < slice.length; at++) {
            int cell = cells.length == 0 ? at : cells[at];
            if (statistics.admitRounded(cell, slice[at])) {
                statistics.add(cell, slice[at]);
            }
        }
        statistics.endSlice();
    }

    private float[] slice(NpyFile array, long index) {
        float[] values = array.slice(index);
        int features = array.shape()[array.shape().length - 1];
        for (int cell = 0; missing.length > 0 && cell < values.length; cell++) {
            for (double mark : missing[cell % features]) {
                values[cell] = values[cell] == (float) mark ? Float.NaN : values[cell];
            }
        }
        return values;
    }

    @Override
    public Definition definition() {
        return definition;
    }

    @Override
    public long records() {
        return withdrawals.size() + arrays.stream().mapToLong(NpyFile::length).sum();
    }

    @Override
    public void replay(Consumer<Inbound> out) {
        withdrawals.replay(out);
        StepClock clock = start == null ? null : StepClock.of(definition).orElse(null);
        long step = clock == null || start == null ? 0 : clock.stepOf(Times.parse(start, clock.zone()));
        for (int i = 0; i < files.size(); i++) {
            for (long index = 0; index < arrays.get(i).length(); index++) {
                Slice slice = Records.slice(
                        definition.getNetwork(),
                        clock == null ? null : clock.startOf(step++),
                        arrays.get(i).shape(),
                        slice(arrays.get(i), index));
                slice.setReplace(replace);
                out.accept(Inbound.of(
                        slice, new Origin(null, null, null, files.get(i).name(), index + 1), null));
            }
        }
    }
}
