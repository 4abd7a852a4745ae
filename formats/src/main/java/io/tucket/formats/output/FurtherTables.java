package io.tucket.formats.output;

import io.tucket.avro.Answer;
import io.tucket.avro.CpComponent;
import io.tucket.avro.ModeComparison;
import io.tucket.avro.Move;
import io.tucket.avro.NetworkStatus;
import io.tucket.avro.Reconstruction;
import io.tucket.avro.Scaling;
import io.tucket.avro.SliceRun;
import io.tucket.avro.Timeline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The CSV tables for what an answer holds besides its factors' rows. A plain decomposition has none. */
final class FurtherTables {
    /** Not "mode", which in the table of all answers marks the rows of a factor. */
    private static final String COMPARED_MODE = "compared_mode";

    private final Answer answer;
    private final List<String> reserved;
    private final Map<String, ColumnRows> tables = new LinkedHashMap<>();

    private FurtherTables(Answer answer, List<String> reserved) {
        this.answer = answer;
        this.reserved = reserved;
    }

    /**
     * The tables by name.
     *
     * @param reserved the names that no mode's column may take
     */
    static Map<String, ColumnRows> of(Answer answer, List<String> reserved) {
        FurtherTables further = new FurtherTables(answer, reserved);
        if (answer.getComparison() != null) {
            further.addAngles();
            further.addMoves();
        }
        if (answer.getCp() != null) {
            further.addCp(answer.getCp().getComponents());
        }
        further.addCells();
        further.addLists();
        return further.tables;
    }

    private void addAngles() {
        List<String> modes = new ArrayList<>();
        List<Double> angles = new ArrayList<>();
        List<Boolean> forced = new ArrayList<>();
        for (ModeComparison change : Comparisons.of(answer)) {
            for (int k = 0; k < change.getAngles().size(); k++) {
                modes.add(change.getMode());
                angles.add(change.getAngles().get(k));
                forced.add(k < change.getForcedAngles());
            }
        }
        add("angles").with(COMPARED_MODE, modes).with("angle", angles).with("forced", forced);
    }

    private void addMoves() {
        List<String> modes = new ArrayList<>();
        List<Move> moves = new ArrayList<>();
        for (ModeComparison change : Comparisons.of(answer)) {
            change.getMoves().forEach(_move -> modes.add(change.getMode()));
            moves.addAll(change.getMoves());
        }
        add("moves").with(COMPARED_MODE, modes).with(RecordColumns.of("", Move.getClassSchema(), moves));
    }

    /** Components count from 1, as the columns of their vectors do. */
    private void addCp(List<CpComponent> components) {
        add("cp")
                .with("component", new ComputedList<>(components.size(), k -> k + 1))
                .with("weight", components.stream().map(CpComponent::getWeight).toList())
                .with(
                        "cancels",
                        components.stream()
                                .map(component -> component.getCancels().stream()
                                        .map(other -> String.valueOf(other + 1))
                                        .collect(Collectors.joining(" ")))
                                .toList());
    }

    private void addCells() {
        Scaling scaling = answer.getScaling();
        if (scaling != null && scaling.getShape() != null) {
            addSlice(
                    "scaling",
                    new ColumnRows().with("offset", scaling.getOffset()).with("scale", scaling.getScale()));
        }
        if (answer.getMeans() != null) {
            addSlice("means", new ColumnRows().with("mean", CellRows.values(answer.getMeans())));
        }
        Reconstruction rebuilt = answer.getReconstruction();
        if (rebuilt != null) {
            List<String> modes = new ArrayList<>(List.of("time"));
            modes.addAll(RowLabels.modes(answer));
            List<List<String>> labels = new ArrayList<>(rebuilt.getLabels());
            labels.add(0, RowLabels.of(answer, answer.getFactors().get(0)));
            ColumnRows values = new ColumnRows().with("value", CellRows.values(rebuilt.getValues()));
            add("reconstruction").with(CellRows.of(modes, labels, values, reserved));
        }
    }

    private void addSlice(String name, ColumnRows values) {
        add(name).with(CellRows.of(RowLabels.modes(answer), RowLabels.ofSlice(answer), values, reserved));
    }

    private void addLists() {
        if (answer.getRuns() != null) {
            add("runs").with(RecordColumns.of("", SliceRun.getClassSchema(), answer.getRuns()));
        }
        Timeline timeline = answer.getTimeline();
        if (timeline != null) {
            add("timeline")
                    .with("index", timeline.getIndices())
                    .with("time", timeline.getTimes())
                    .with("level", timeline.getLevels())
                    .with("observed_share", timeline.getObservedShares());
        }
        if (answer.getNetworks() != null) {
            add("networks").with(RecordColumns.of("", NetworkStatus.getClassSchema(), answer.getNetworks()));
        }
    }

    private ColumnRows add(String name) {
        return tables.computeIfAbsent(name, _name -> new ColumnRows());
    }
}
