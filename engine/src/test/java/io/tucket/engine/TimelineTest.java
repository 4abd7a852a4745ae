package io.tucket.engine;

import static java.lang.Float.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tucket.avro.Definition;
import io.tucket.avro.FillRule;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Scaling;
import io.tucket.avro.Timeline;
import io.tucket.protocol.Records;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static final int[] SHAPE = {2, 2};

    private final Rig rig = new Rig();

    /** Scaled and filled, all four cells of the slices are 1, 2, 2, -4, 5, 5 and 7. */
    @BeforeEach
    void sevenSlicesWithGapsAndMissingCells() {
        rig.send(Definition.newBuilder(Rig.hourly("n"))
                .setFill(FillRule.LAST)
                .setScaling(new Scaling(List.of(100.0, 0.0), List.of(10.0, 2.0)))
                .build());
        send(0, 110, 2, 110, 2);
        send(1, 120, 4, 120, 4);
        send(2, 120, NaN, NaN, NaN);
        send(5, 60, -8, 60, -8);
        send(6, 150, 10, 150, 10);
        send(7, NaN, 10, 150, 10);
        send(9, 170, 14, 170, 14);
        rig.send(new Flush("n"));
    }

    private void send(int hour, float... values) {
        rig.send(Records.slice("n", Instant.parse(time(hour)).toEpochMilli(), SHAPE, values));
    }

    private static String time(int hour) {
        return "2020-05-01T0" + hour + ":00:00Z";
    }

    private Timeline timeline(String network, String from, Integer points) {
        Query query = Records.query("q", network, QueryKind.TIMELINE);
        query.setFrom(from);
        query.setPoints(points);
        return rig.ask(query).getTimeline();
    }

    private static double[] levels(Timeline timeline) {
        return timeline.getLevels().stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Test
    void aShortRangeHasAPointForEachSlice() {
        Timeline timeline = timeline("n", null, 100);
        assertThat(timeline.getIndices()).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L);
        assertThat(timeline.getTimes()).containsExactly(time(0), time(1), time(2), time(5), time(6), time(7), time(9));
        assertThat(levels(timeline)).containsExactly(new double[] {1, 2, 2, 4, 5, 5, 7}, within(1e-6));
        assertThat(timeline.getObservedShares()).containsExactly(1.0, 1.0, 0.25, 1.0, 1.0, 0.75, 1.0);
    }

    @Test
    void aPointIsTheRootMeanSquareOfItsSlices() {
        rig.restart();
        Timeline timeline = timeline("n", time(1), 3);
        assertThat(timeline.getIndices()).containsExactly(1L, 3L, 5L);
        assertThat(timeline.getTimes()).containsExactly(time(1), time(5), time(7));
        assertThat(levels(timeline))
                .containsExactly(
                        new double[] {2, Math.sqrt((16 + 25) / 2.0), Math.sqrt((25 + 49) / 2.0)}, within(1e-6));
        assertThat(timeline.getObservedShares()).containsExactly(5 / 8.0, 1.0, 7 / 8.0);
    }

    @Test
    void pointsOfUnequalLengthLeaveOutNoSlice() {
        Timeline timeline = timeline("n", null, 2);
        assertThat(timeline.getIndices()).containsExactly(0L, 3L);
        assertThat(levels(timeline))
                .containsExactly(
                        new double[] {Math.sqrt((1 + 4 + 4) / 3.0), Math.sqrt((16 + 25 + 25 + 49) / 4.0)},
                        within(1e-6));
        assertThat(timeline.getObservedShares()).containsExactly(9 / 12.0, 15 / 16.0);
    }

    @Test
    void aNetworkWithNoClockHasLevelsButNoTimes() {
        rig.send(Records.definition("plain", SHAPE));
        for (int t = 0; t < 600; t++) {
            int level = t / 100;
            rig.send(Records.slice("plain", null, SHAPE, new float[] {2f * level, 0, 0, 0}));
        }
        Timeline timeline = timeline("plain", null, 6);
        assertThat(timeline.getIndices())
                .isEqualTo(LongStream.range(0, 6).mapToObj(point -> 100 * point).toList());
        assertThat(levels(timeline)).containsExactly(new double[] {0, 1, 2, 3, 4, 5}, within(1e-6));
        assertThat(timeline.getTimes()).isEmpty();
    }
}
