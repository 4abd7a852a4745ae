package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Alert;
import io.tucket.avro.AlertType;
import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Reading;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.Transform;
import io.tucket.engine.history.FeatureScaling;
import io.tucket.engine.history.NetworkSpec;
import io.tucket.engine.store.StoredLayout.Keys;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Transforms, and a scaling for each cell. {@link AnyOrderTest} has their revisions. */
class TransformTest {
    private static final double NONE = Double.NaN;
    private static final Scaling PER_CELL =
            new Scaling(List.of(1.0, 2.0, 3.0, 4.0), List.of(10.0, 20.0, 30.0, 40.0), List.of(2, 2));

    private final Rig rig = new Rig();

    private static Definition definition(Transform transform) {
        return Definition.newBuilder(Rig.hourly("n"))
                .setTransform(transform)
                .setFill(FillRule.LAST)
                .setRevise("all")
                .build();
    }

    /** Station a has these values of x, hour by hour. */
    private void send(int firstHour, double... xs) {
        for (int hour = 0; hour < xs.length; hour++) {
            rig.send(Rig.reading("n", firstHour + hour, "a", xs[hour]), Rig.reading("n", firstHour + hour, "b", 7));
        }
        rig.send(new Flush("n"));
    }

    private static double[] firstCell(double[] slices) {
        return IntStream.range(0, slices.length / 4)
                .mapToDouble(slice -> slices[4 * slice])
                .toArray();
    }

    /** The energy of a slice is that of its transformed values. */
    private double[] levels() {
        return rig.ask(Records.query("", "n", QueryKind.TIMELINE)).getTimeline().getLevels().stream()
                .mapToDouble(level -> 2 * level)
                .toArray();
    }

    @Test
    void differencesSpanMissingStepsButNotGapsAndKeepAMetersDigits() {
        rig.send(definition(Transform.DIFF));
        double meter = 123_456_789.25;
        send(0, meter, meter + 1, meter + 3, NONE, meter + 50);
        rig.restart();
        send(9, meter + 54);

        // The gap and the slice after it are filled with the last difference.
        assertThat(levels()).containsExactly(new double[] {0, 1, 2, 2, 2, 4}, within(1e-6));
        assertThat(firstCell(rig.readings("n")))
                .containsExactly(meter, meter + 1, meter + 3, meter + 5, meter + 50, meter + 54);
        Query query = Records.query("", "n", QueryKind.READINGS);
        query.setBothSides(true);
        Answer bridged = rig.ask(query);
        assertThat(firstCell(Numbers.doubles(bridged.getReadings().getValues()))[3])
                .isEqualTo(meter + 26.5);
        assertThat(firstCell(Numbers.doubles(bridged.getReadings().getObserved())))
                .containsExactly(1, 1, 1, 0, 1, 1);

        send(1, meter + 1.5);
        assertThat(rig.reasons()).containsExactly("CONFLICT");
    }

    @Test
    void aValueWithNoLogIsMissingAndCountedUntilItIsReplaced() {
        rig.send(definition(Transform.LOG));
        send(0, 12.3, 0, -4, 1e-3);
        rig.restart();

        assertThat(rig.letters).isEmpty();
        assertThat(rig.status("n").getNotPositive()).isEqualTo(2);
        assertThat(rig.status("n").getWarnings())
                .singleElement()
                .asString()
                .contains("2 values of 0 or less", "--transform none");
        assertThat(firstCell(rig.readings("n"))).containsExactly(new double[] {12.3, 12.3, 12.3, 1e-3}, within(1e-5));
        assertThat(levels()[3]).isCloseTo(Math.hypot(Math.log(1e-3), Math.log(7)), within(1e-5));

        for (int hour = 1; hour <= 2; hour++) {
            rig.send(new Reading("n", Rig.START + hour * Rig.HOUR, List.of("a"), Map.of("x", NONE), true));
        }
        rig.send(new Flush("n"));
        assertThat(rig.status("n").getNotPositive()).isZero();
        assertThat(rig.status("n").getWarnings()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"LOG", "DIFF", "LOGDIFF"})
    void alertsAreInTheReadingsUnitsEvenAfterTheirSlicesAreDropped(Transform transform) {
        Definition definition = definition(transform);
        definition.setFill(FillRule.MODEL);
        definition.setScaling(new Scaling(List.of(0.0), List.of(transform == Transform.DIFF ? 5.0 : 0.01)));
        definition.setRetention(new Retention("64", null));
        rig.send(definition);
        Random random = new Random(1);
        send(
                0,
                IntStream.range(0, 800)
                        .mapToDouble(hour -> hour == 100 ? 750 : hour >= 200 ? NONE : 500 + random.nextGaussian())
                        .toArray());
        rig.pass(200);

        List<Alert> alerts = rig.ask(Records.query("", "n", QueryKind.ALERTS)).getAlerts();
        assertThat(alerts)
                .filteredOn(alert -> alert.getType() == AlertType.SPIKE)
                .first()
                .satisfies(spike -> {
                    assertThat(spike.getValue()).isEqualTo(750);
                    assertThat(spike.getExpected()).isCloseTo(500, within(10.0));
                });
        Alert silent = alerts.stream()
                .filter(alert -> alert.getType() == AlertType.SILENT)
                .findAny()
                .orElseThrow();
        assertThat(silent.getExpected()).isCloseTo(500, within(100.0));
        Query late = Records.query("", "n", 790, 800);
        late.setKind(QueryKind.ALERTS);
        assertThat(rig.ask(late).getAlerts()).contains(silent);

        assertThat(rig.stores.get("n").entry(Keys.readings(100))).isNull();
        Answer readings = rig.ask(Records.query("", "n", QueryKind.READINGS));
        assertThat(readings.getWarnings()).anyMatch(warning -> warning.startsWith("retention has"));
        double aged = firstCell(Numbers.doubles(readings.getReadings().getValues()))[100];
        if (transform == Transform.LOG) {
            assertThat(aged).isCloseTo(750, within(30.0));
        } else {
            assertThat(aged).isNaN();
        }
    }

    @Test
    void aDeleteFindsTheReadingsThatRetentionHasLeft() {
        Definition definition = definition(Transform.DIFF);
        definition.setRevise(null);
        definition.setRetention(new Retention(null, "256"));
        rig.send(definition);
        send(0, IntStream.range(0, 520).asDoubleStream().toArray());
        rig.pass(200);
        assertThat(rig.status("n").getFromIndex()).isEqualTo(256);
        rig.send(Rig.delete("n"));
        assertThat(rig.bytes("n")).isZero();
    }

    @Test
    void theTransformCannotChange() {
        rig.send(definition(Transform.LOG));
        send(0, 1, 2);
        rig.send(definition(Transform.DIFF), definition(null), definition(Transform.UNKNOWN));
        assertThat(rig.letters).hasSize(3);
        assertThat(rig.letters.get(0).getMessage()).contains("transform from log to diff", "savepoint rewrite");
        assertThat(rig.letters.get(1).getMessage()).contains("transform from log to none");
        assertThat(rig.letters.get(2).getMessage()).contains("does not know");
        assertThat(rig.status("n").getDefinition().getTransform()).isEqualTo(Transform.LOG);
    }

    @Test
    void aScalingForEachCellIsGivenAndUndoneForChosenRows() {
        Definition definition = definition(null);
        definition.setScaling(PER_CELL);
        FeatureScaling scaling = NetworkSpec.of(definition).scaling();
        assertThat(scaling.toRecord()).isEqualTo(PER_CELL);
        assertThat(scaling.toRecord(new int[][] {{1}, {1, 0}}))
                .isEqualTo(new Scaling(List.of(4.0, 3.0), List.of(40.0, 30.0), List.of(1, 2)));
        double[] values = {1, 1, 2, 2};
        scaling.undo(values, new int[] {3, 0});
        assertThat(values).containsExactly(44, 11, 84, 21);

        rig.send(definition);
        send(0, 65);
        assertThat(rig.readings("n")).containsExactly(65, 1, 7, 1);

        definition.setScaling(new Scaling(PER_CELL.getOffset(), PER_CELL.getScale(), List.of(4, 1)));
        assertThatThrownBy(() -> NetworkSpec.of(definition))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("shape [4, 1]");
        definition.setScaling(new Scaling(PER_CELL.getOffset(), PER_CELL.getScale()));
        assertThatThrownBy(() -> NetworkSpec.of(definition)).hasMessageContaining("needs the scaling's shape");
    }

    @Test
    void newCellsGetAGuessAndTheOthersKeepTheirScaling() {
        Definition definition = definition(null);
        definition.setScaling(PER_CELL);
        definition.setGrow(true);
        rig.send(definition);
        send(0, 5);
        rig.send(new Reading("n", Rig.START + Rig.HOUR, List.of("c"), Map.of("x", 800.0, "z", 6.0)), new Flush("n"));
        Scaling grown = new Scaling(
                List.of(1.0, 2.0, 6.0, 3.0, 4.0, 6.0, 800.0, 4.0, 6.0),
                List.of(10.0, 20.0, 3.0, 30.0, 40.0, 3.0, 400.0, 40.0, 3.0),
                List.of(3, 3));
        assertThat(rig.status("n").getDefinition().getScaling()).isEqualTo(grown);
        assertThat(rig.status("n").getWarnings()).singleElement().asString().contains("guessed", "--scale cell");

        definition.setLateness("1h");
        rig.send(definition);
        assertThat(rig.letters).isEmpty();
        assertThat(rig.status("n").getDefinition().getScaling()).isEqualTo(grown);

        definition.setScaling(new Scaling(PER_CELL.getOffset(), List.of(10.0, 20.0, 31.0, 40.0), List.of(2, 2)));
        rig.send(definition);
        assertThat(rig.letters)
                .singleElement()
                .satisfies(letter -> assertThat(letter.getMessage()).contains("cannot change the scaling"));
    }
}
