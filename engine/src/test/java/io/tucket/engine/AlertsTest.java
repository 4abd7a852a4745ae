package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Alert;
import io.tucket.avro.AlertType;
import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Retention;
import io.tucket.avro.Scaling;
import io.tucket.avro.Status;
import io.tucket.core.Samples;
import io.tucket.protocol.Inbound;
import io.tucket.protocol.Records;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The readings have a spike at slice 150, a silence from 200 to 600, and another spike at 400. */
class AlertsTest {
    private static final int[] SHAPE = {8, 2};

    private final Rig rig = new Rig();
    private final List<float[]> slices = Samples.waves(1, 700, 16);

    AlertsTest() {
        slices.get(150)[2] = 12;
        slices.subList(200, 600).forEach(slice -> slice[5] = Float.NaN);
        slices.get(400)[14] = -12;
    }

    private static Definition.Builder definition(String network) {
        return Definition.newBuilder(Rig.hourly(network, "a", "b", "c", "d", "e", "f", "g", "h"))
                .setStart(time(0))
                .setScaling(new Scaling(List.of(3.0), List.of(0.5)));
    }

    private static String time(int hour) {
        return Instant.ofEpochMilli(Rig.START + hour * Rig.HOUR).toString();
    }

    private List<Alert> alerts(long from, long to) {
        Query query = Records.query("q", "n", from, to);
        query.setKind(QueryKind.ALERTS);
        return rig.ask(query).getAlerts();
    }

    @Test
    void anAlertIsOneEpisodeInTheReadingsOwnUnits() {
        rig.send(definition("n").build());
        rig.append("n", SHAPE, slices);
        Answer answer = rig.ask(Records.query("q", "n", QueryKind.ALERTS));

        assertThat(answer.getAlerts())
                .extracting(
                        Alert::getType,
                        Alert::getLabels,
                        Alert::getFrom,
                        Alert::getRaised,
                        Alert::getTo,
                        Alert::getValue)
                .containsExactly(
                        tuple(AlertType.SPIKE, List.of("b", "x"), time(150), time(150), time(151), 12.0),
                        tuple(AlertType.SILENT, List.of("c", "y"), time(200), time(223), time(600), null),
                        tuple(AlertType.SPIKE, List.of("h", "x"), time(400), time(400), time(401), -12.0));
        assertThat(answer.getAlerts().get(0).getExpected())
                .isCloseTo(Samples.waves(1, 151, 16).get(150)[2], within(0.5));
        assertThat(answer.getWarnings()).isEmpty();
        assertThat(rig.status("n").getAlerts()).isEqualTo(3);
    }

    @Test
    void aRangeHasTheEpisodesThatOverlapItAsTheyStoodAtItsEnd() {
        rig.send(definition("n").build());
        rig.append("n", SHAPE, slices);
        assertThat(alerts(151, 223)).isEmpty();
        assertThat(alerts(600, 700)).isEmpty();
        assertThat(alerts(520, 530))
                .extracting(Alert::getFromIndex, Alert::getToIndex, Alert::getOngoing)
                .containsExactly(tuple(200L, 530L, true));
        assertThat(alerts(400, 650))
                .extracting(Alert::getRaisedIndex, Alert::getToIndex, Alert::getOngoing)
                .containsExactly(tuple(223L, 600L, false), tuple(400L, 401L, false));

        Query chosen = Records.query("q", "n", QueryKind.ALERTS);
        chosen.setSelect(Map.of("station", List.of("b", "c"), "feature", List.of("y")));
        assertThat(rig.ask(chosen).getAlerts()).extracting(Alert::getType).containsExactly(AlertType.SILENT);
    }

    @Test
    void alertsGoWithTheirSlicesButAnEpisodeThatGoesOnIsKept() {
        rig.send(definition("n").setRetention(new Retention(null, "40")).build());
        rig.append("n", SHAPE, slices.subList(0, 590));
        rig.append("n", SHAPE, slices.subList(410, 590));
        assertThat(rig.status("n").getFromIndex()).isGreaterThan(400);
        assertThat(rig.ask(Records.query("q", "n", QueryKind.ALERTS)).getAlerts())
                .extracting(Alert::getType, Alert::getFrom, Alert::getOngoing)
                .containsExactly(tuple(AlertType.SILENT, time(200), true));
    }

    @Test
    void aStandingQuerySendsEachAlertOnceEvenWhenItFallsBehindOrIsRestored() {
        rig.send(definition("n1").build(), definition("n2").build());
        rig.append("n1", SHAPE, slices.subList(0, 160));
        Query standing = Records.query("watch", "n*", QueryKind.ALERTS);
        standing.setEvery(7L);
        standing.setLast(20L);
        rig.send(standing);
        rig.append("n2", SHAPE, slices.subList(0, 170));
        IntStream.range(160, 450)
                .forEach(index -> rig.offer(Inbound.of(Records.slice("n1", null, SHAPE, slices.get(index)))));
        rig.restart();
        rig.pass(200);
        rig.append("n1", SHAPE, slices.subList(450, 700));

        assertThat(rig.answers.stream()
                        .filter(answer -> answer.getAlerts() != null)
                        .flatMap(answer -> answer.getAlerts().stream()
                                .map(alert -> answer.getNetwork() + " " + alert.getRaisedIndex())))
                .containsExactly("n1 150", "n2 150", "n1 223", "n1 400");
    }

    @Test
    void anEmptyListSaysWhyNothingCouldBeFound() {
        rig.send(
                definition("last").setFill(FillRule.LAST).build(),
                definition("off").setSensitivity(0.0).build(),
                definition("young").build());
        Map.of("last", "fill model", "off", "sensitivity is 0", "young", "needs 48 readings")
                .forEach((network, cause) -> {
                    rig.append(network, SHAPE, slices.subList(0, network.equals("young") ? 20 : 160));
                    Answer answer = rig.ask(Records.query("q", network, QueryKind.ALERTS));
                    assertThat(answer.getStatus()).isEqualTo(Status.OK);
                    assertThat(answer.getAlerts()).isEmpty();
                    assertThat(answer.getWarnings()).singleElement().asString().contains(cause);
                });
    }

    @Test
    void tooManyAlertsForOneAnswerAreGivenInParts() {
        int[] shape = {1_500, 8};
        rig.send(Definition.newBuilder(Records.definition("n", shape))
                .setRanks(List.of(1, 1, 1))
                .setSensitivity(10.0)
                .build());
        for (int index = 0; index < 80; index++) {
            float[] slice = new float[12_000];
            if (index >= 10 && index % 20 < 10) {
                Arrays.fill(slice, Float.NaN);
            }
            rig.append("n", shape, List.of(slice));
        }
        Answer first = rig.ask(Records.query("q", "n", QueryKind.ALERTS));
        assertThat(first.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(first.getMessage()).contains("fromIndex " + first.getToIndex());
        assertThat(first.getAlerts()).hasSize(24_000);
        assertThat(alerts(first.getToIndex(), 80).stream()
                        .filter(alert -> alert.getRaisedIndex() >= first.getToIndex()))
                .hasSize((int) (rig.status("n").getAlerts() - 24_000));
    }
}
