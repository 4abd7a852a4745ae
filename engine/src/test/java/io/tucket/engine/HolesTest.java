package io.tucket.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import io.tucket.avro.Definition;
import io.tucket.avro.Flush;
import io.tucket.avro.Query;
import io.tucket.avro.QueryKind;
import io.tucket.avro.Range;
import io.tucket.avro.Retention;
import io.tucket.avro.Status;
import io.tucket.protocol.Records;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The coverage and the warnings of ranges in which steps have no slice. Steps are days of 2015. */
class HolesTest {
    private static final int[] SHAPE = {2, 2};
    private static final String SPRING = "from 2015-03-01T00:00:00Z to 2015-07-01T00:00:00Z (122 steps)";

    private final Rig rig = new Rig();

    /** Sends the days of each range, which is given by its start and its end. */
    private void send(String... ends) {
        rig.send(Definition.newBuilder(Rig.hourly("n"))
                .setStep("1d")
                .setMaxAhead("365d")
                .build());
        for (int at = 0; at < ends.length; at += 2) {
            LocalDate.parse("2015-" + ends[at])
                    .datesUntil(LocalDate.parse("2015-" + ends[at + 1]))
                    .forEach(day -> rig.send(
                            Records.slice("n", day.toEpochDay() * 24 * Rig.HOUR, SHAPE, new float[] {
                                1, 2, 3, day.getDayOfMonth()
                            }),
                            new Flush("n")));
        }
        assertThat(rig.letters).isEmpty();
    }

    private void sendFebruaryAndJuly() {
        send("02-01", "03-01", "07-01", "08-01");
    }

    private static Query query(String from, String to) {
        Query query = Records.query("q", "n");
        query.setFrom("2015-" + from);
        query.setTo("2015-" + to);
        return query;
    }

    @Test
    void aHoleIsNamedAndTheStatusStays() {
        sendFebruaryAndJuly();
        for (Query query : List.of(query("02-01", "08-01"), Records.query("q", "n"), Records.query("q", "n", 0, 59))) {
            Answer answer = rig.ask(query);
            assertThat(answer.getStatus()).isEqualTo(Status.OK);
            assertThat(answer.getMessage()).isNull();
            assertThat(answer.getCoverage()).isEqualTo(59 / 181.0);
            assertThat(answer.getWarnings())
                    .containsExactly("the range's coverage is 32.6%, as 122 of its 181 steps have no slice: " + SPRING);
        }
        assertThat(rig.ask(Records.query("q", "n", QueryKind.TIMELINE)).getCoverage())
                .isEqualTo(59 / 181.0);
    }

    @Test
    void anEndInAHoleCountsAsFarAsItWasAskedFor() {
        sendFebruaryAndJuly();
        assertThat(rig.ask(query("02-01", "03-29")).getWarnings())
                .containsExactly("the range's coverage is 50.0%, as 28 of its 56 steps have no slice: "
                        + "from 2015-03-01T00:00:00Z to 2015-03-29T00:00:00Z (28 steps)");
        assertThat(rig.ask(query("06-29T12:00", "07-04")).getWarnings())
                .containsExactly("the range's coverage is 75.0%, as 1 of its 4 steps has no slice: "
                        + "from 2015-06-30T00:00:00Z to 2015-07-01T00:00:00Z (1 step)");
    }

    @Test
    void stepsOutsideTheHistoryAreNoHole() {
        sendFebruaryAndJuly();
        Answer late = rig.ask(query("07-01", "12-01"));
        assertThat(late.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(late.getCoverage()).isEqualTo(1);
        assertThat(late.getWarnings()).isEmpty();
        Answer early = rig.ask(query("01-01", "03-01"));
        assertThat(early.getCoverage()).isEqualTo(1);
        assertThat(early.getWarnings())
                .containsExactly(
                        "the range starts 31 steps before the network's first slice, which is at 2015-02-01T00:00:00Z");
    }

    @Test
    void stepsBeyondRetentionAreNoHole() {
        // Slices are dropped in whole blocks, which hold up to 256.
        rig.send(Definition.newBuilder(Records.definition("n", SHAPE))
                .setStep("1d")
                .setRetention(new Retention(null, "8"))
                .build());
        long first = LocalDate.parse("2014-12-01").toEpochDay();
        for (long day = first; day < first + 2 * 256; day++) {
            rig.send(Records.slice("n", day * 24 * Rig.HOUR, SHAPE, new float[4]), new Flush("n"));
        }
        Answer answer = rig.ask(query("01-01", "12-31"));
        assertThat(answer.getStatus()).isEqualTo(Status.PARTIAL);
        assertThat(answer.getFromIndex()).isPositive();
        assertThat(answer.getCoverage()).isEqualTo(1);
        assertThat(answer.getWarnings()).isEmpty();
    }

    @Test
    void theHoleOfTheOtherRangeIsNamedToo() {
        sendFebruaryAndJuly();
        Query query = query("02-01", "03-01");
        query.setCompareTo(new Range("2015-03-01", "2015-08-01", null, null, null));
        Answer answer = rig.ask(query);
        assertThat(answer.getCoverage()).isEqualTo(1);
        assertThat(answer.getWarnings())
                .containsExactly("in compareTo, the range's coverage is 20.3%, as 122 of its 153 steps have no slice: "
                        + SPRING);
    }

    @Test
    void theLongestHolesAreNamedAndTheOthersCounted() {
        send(
                "01-01", "01-02", "01-03", "01-04", "01-08", "01-09", "01-10", "01-11", "01-13", "01-14", "01-17",
                "01-18");
        assertThat(rig.ask(Records.query("q", "n")).getWarnings())
                .containsExactly("the range's coverage is 35.3%, as 11 of its 17 steps have no slice: "
                        + "from 2015-01-04T00:00:00Z to 2015-01-08T00:00:00Z (4 steps), "
                        + "from 2015-01-14T00:00:00Z to 2015-01-17T00:00:00Z (3 steps), "
                        + "from 2015-01-11T00:00:00Z to 2015-01-13T00:00:00Z (2 steps) and 2 more holes");
    }

    @Test
    void aTrifleShowsOnlyInTheCoverage() {
        send("01-01", "02-01", "02-02", "03-01");
        Answer answer = rig.ask(Records.query("q", "n"));
        assertThat(answer.getCoverage()).isEqualTo(58 / 59.0);
        assertThat(answer.getWarnings()).isEmpty();
    }
}
